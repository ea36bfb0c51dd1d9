using System.Xml;
using System.Xml.Linq;

namespace CompDse.Cli;

/// <summary>
/// Finds the user's NuGet feeds. A study ties CompDse's package to a feed of its own, and once one package is tied to a
/// feed, NuGet must be told the feeds of all other packages.
/// </summary>
internal static class NuGetFeeds
{
    private const string StudyFeed = "compdse";
    private const string DefaultFeed = "nuget.org";

    /// <summary>
    /// The names of the feeds that apply in a folder. The list is empty if the user maps packages to feeds already.
    /// </summary>
    public static List<string> FindUnmapped(string folder)
    {
        var configurations = FoldersWithSettings(folder).SelectMany(ReadConfigurations).ToList();
        var hasMapping = configurations.Elements("packageSourceMapping").Elements("packageSource").Any();
        if (hasMapping)
            return [];

        var keys = configurations.Elements("packageSources").Elements("add").Attributes("key");
        var feeds = keys.Select(key => key.Value).Except([StudyFeed]).ToList();
        return feeds.Count > 0 ? feeds : [DefaultFeed];
    }

    /// <summary>NuGet reads the settings in every folder above a project, and then the user's own.</summary>
    private static IEnumerable<string> FoldersWithSettings(string folder)
    {
        var parent = Path.GetDirectoryName(Path.GetFullPath(folder));
        while (parent is not null)
        {
            yield return parent;
            parent = Path.GetDirectoryName(parent);
        }

        yield return UserSettingsFolder();
    }

    private static string UserSettingsFolder()
    {
        if (OperatingSystem.IsWindows())
            return Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "NuGet");

        var home = Environment.GetEnvironmentVariable("DOTNET_CLI_HOME")
            ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return Path.Combine(home, ".nuget", "NuGet");
    }

    private static List<XElement> ReadConfigurations(string folder)
    {
        try
        {
            var inAnyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
            var files = Directory.EnumerateFiles(folder, "nuget.config", inAnyCase);
            return [.. files.Select(file => XElement.Parse(File.ReadAllText(file)))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or XmlException)
        {
            // NuGet itself will say what is wrong with a file that cannot be read.
            return [];
        }
    }
}
