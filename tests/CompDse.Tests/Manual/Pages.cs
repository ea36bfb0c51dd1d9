using System.Text.RegularExpressions;

namespace CompDse.Tests;

internal static class Pages
{
    /// <summary>The README and the manual, by their paths in the repository.</summary>
    public static IEnumerable<string> All =>
        Directory
            .GetFiles(Repository.At("docs"), "*.md", SearchOption.AllDirectories)
            .Select(page => Path.GetRelativePath(Repository.Root, page))
            .Append("README.md")
            .Order(StringComparer.Ordinal);

    public static string Text(string page) => File.ReadAllText(Repository.At(page));

    /// <summary>A page's blocks of code in one language.</summary>
    public static List<string> Code(string page, string language) =>
        [
            .. Regex
                .Matches(Text(page), $"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
                .Select(block => block.Groups[1].Value),
        ];
}
