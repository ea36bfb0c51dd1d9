using System.Text.RegularExpressions;

namespace CompDse.Tests;

public class PageTests
{
    [Fact]
    public void Every_code_has_a_page_and_a_row_in_the_index()
    {
        var codes = Enum.GetValues<ErrorCode>().Select(code => $"CDSE{(int)code}").ToList();
        Assert.Equal(
            codes,
            Directory.GetFiles(Repository.At("docs/errors")).Select(Path.GetFileNameWithoutExtension).Order()
        );
        Assert.Equal(
            codes.Select(code =>
                $"| [{code}](errors/{code}.md) | {Pages.Text($"docs/errors/{code}.md").Split('\n')[0][$"# {code}: ".Length..]} |"
            ),
            Pages.Text("docs/errors.md").Split('\n').Where(line => line.StartsWith("| [", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links = Pages
            .All.SelectMany(page =>
                Regex
                    .Matches(Pages.Text(page), @"\]\((?!https:)([^)#]*)#?([^)]*)\)")
                    .Select(link =>
                        (
                            From: page,
                            File: link.Groups[1].Value is ""
                                ? page
                                : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value),
                            Heading: link.Groups[2].Value
                        )
                    )
            )
            .ToList();

        Assert.NotEmpty(links);
        Assert.DoesNotContain(links, link =>
            !Path.Exists(Repository.At(link.File))
            || (link.Heading != "" && !Headings(link.File).Contains(link.Heading))
        );
    }

    private static IEnumerable<string> Headings(string page) =>
        Regex
            .Matches(Pages.Text(page), "^#+ (.*)$", RegexOptions.Multiline)
            .Select(heading =>
                Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            );
}
