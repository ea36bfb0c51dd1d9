using System.Text.RegularExpressions;

namespace CompDse.Tests;

public partial class DocumentationTests
{
    [Fact]
    public void The_error_page_lists_exactly_the_codes_that_exist() => Assert.Equal(
        Enum.GetValues<ErrorCode>().Select(code => $"CDSE{(int)code}"),
        File.ReadLines(Repository.At("docs/errors.md")).Where(line => line.StartsWith("| CDSE", StringComparison.Ordinal)).Select(line => line[2..10]));

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file()
    {
        var targets = Directory.GetFiles(Repository.At("docs"), "*.md").Append(Repository.At("README.md"))
            .SelectMany(page => LocalLink().Matches(File.ReadAllText(page)).Select(link => Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)))
            .ToList();
        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), target));
    }

    [GeneratedRegex(@"\]\((?!https:)([^)#]+)")]
    private static partial Regex LocalLink();
}
