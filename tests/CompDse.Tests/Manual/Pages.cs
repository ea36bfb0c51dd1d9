using System.Text.RegularExpressions;

namespace CompDse.Tests;

/// <summary>Reads the pages of the documentation.</summary>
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
    public static List<string> Code(string page, string language)
    {
        var fencedBlock = new Regex($"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline);
        return [.. fencedBlock.Matches(Text(page)).Select(block => block.Groups[1].Value)];
    }
}
