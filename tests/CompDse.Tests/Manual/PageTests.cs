using System.Text.RegularExpressions;

namespace CompDse.Tests;

public class PageTests
{
    [Fact]
    public void Every_code_has_a_page_and_a_row_in_the_index()
    {
        var codes = Enum.GetValues<ErrorCode>().Select(code => $"CDSE{(int)code}").ToList();
        var pages = Directory.GetFiles(Repository.At("docs/errors")).Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(codes, pages.Order());

        var indexLines = Pages.Text("docs/errors.md").Split('\n');
        var rows = indexLines.Where(line => line.StartsWith("| [", StringComparison.Ordinal));
        Assert.Equal(codes.Select(code => $"| [{code}](errors/{code}.md) | {TitleOfErrorPage(code)} |"), rows);
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links = Pages.All.SelectMany(LocalLinksOf).ToList();
        Assert.NotEmpty(links);
        Assert.DoesNotContain(links, IsBroken);
    }

    private static string TitleOfErrorPage(string code)
    {
        var heading = Pages.Text($"docs/errors/{code}.md").Split('\n')[0];
        return heading[$"# {code}: ".Length..];
    }

    private static IEnumerable<Link> LocalLinksOf(string page)
    {
        foreach (Match match in Regex.Matches(Pages.Text(page), @"\]\((?!https:)(?<path>[^)#]*)#?(?<anchor>[^)]*)\)"))
        {
            var path = match.Groups["path"].Value;
            var target = path == "" ? page : Path.Combine(Path.GetDirectoryName(page), path);
            yield return new Link(page, target, match.Groups["anchor"].Value);
        }
    }

    private static bool IsBroken(Link link)
    {
        if (!Path.Exists(Repository.At(link.Target)))
            return true;

        return link.Anchor != "" && !AnchorsOf(link.Target).Contains(link.Anchor);
    }

    /// <summary>
    /// A heading's anchor is its text in lower case, without punctuation and with hyphens for blanks.
    /// </summary>
    private static IEnumerable<string> AnchorsOf(string page)
    {
        foreach (Match heading in Regex.Matches(Pages.Text(page), "^#+ (.*)$", RegexOptions.Multiline))
        {
            var text = heading.Groups[1].Value.ToLowerInvariant();
            yield return Regex.Replace(text, @"[^\w -]", "").Replace(' ', '-');
        }
    }

    private sealed record Link(string Page, string Target, string Anchor);
}
