using System.Text.Json;

namespace CompDse.Traces;

/// <summary>
/// What a host's <c>sharing.json</c> says of the work that threads share in memory. The file is optional.
/// </summary>
/// <param name="Location">The file, whether or not it exists.</param>
internal sealed record SharingFile(Location Location)
{
    public const string FileName = "sharing.json";

    public List<StatedPool> Pools { get; init; } = [];

    /// <summary>The threads that may share work or queues in memory which the trace does not show.</summary>
    public List<string> Unseen { get; init; } = [];

    public static SharingFile Beside(HostFile hostFile)
    {
        var folder = Path.GetDirectoryName(hostFile.Location.File);
        if (!Directory.Exists(folder))
            return new(hostFile.Location);

        var path = FolderSearch.FileNamed(folder, FileName);
        return SettingsFile.Read(path, new SharingFile(new Location(path)), (soFar, setting) => soFar.With(setting));
    }

    private SharingFile With(JsonProperty setting) =>
        setting.Name switch
        {
            "pools" => this with { Pools = SettingsFile.Items(setting.Value).ConvertAll(StatedPool.Read) },
            "unseen" => this with { Unseen = SettingsFile.Items(setting.Value).ConvertAll(SettingsFile.Text) },
            _ => throw Spelling.Unknown("setting", setting.Name, ["pools", "unseen"]),
        };
}
