using System.Xml;
using System.Xml.Linq;

namespace CompDse.Cli;

/// <summary>
/// Once one package is tied to a feed, NuGet needs to be told the feeds of all others. Those are the ones that the user
/// has.
/// </summary>
internal static class NuGetFeeds
{
    /// <summary>
    /// The names of the feeds that apply in a folder, or none if the user maps packages to them already.
    /// </summary>
    public static List<string> Unmapped(string folder)
    {
        var personal = OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData)
            : Path.Combine(
                Environment.GetEnvironmentVariable("DOTNET_CLI_HOME")
                    ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                ".nuget"
            );
        var settings = Above(Path.GetFullPath(folder))
            .Append(Path.Combine(personal, "NuGet"))
            .SelectMany(Read)
            .ToList();
        var feeds = settings
            .Elements("packageSources")
            .Elements("add")
            .Attributes("key")
            .Select(key => key.Value)
            .Except(["compdse"]);
        return settings.Elements("packageSourceMapping").Elements("packageSource").Any()
            ? []
            : [.. feeds.DefaultIfEmpty("nuget.org")];
    }

    private static IEnumerable<string> Above(string folder) =>
        Path.GetDirectoryName(folder) is { } parent ? Above(parent).Prepend(parent) : [];

    // NuGet itself will say what is wrong with a file that cannot be read.
    private static IEnumerable<XElement> Read(string folder)
    {
        try
        {
            return
            [
                .. Directory
                    .EnumerateFiles(
                        folder,
                        "nuget.config",
                        new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
                    )
                    .Select(file => XElement.Parse(File.ReadAllText(file))),
            ];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or XmlException)
        {
            return [];
        }
    }
}
