using System.Text.Json;

namespace CompDse.Traces;

/// <summary>Two threads of which the first passes data to the second.</summary>
internal readonly record struct ThreadPair(string Writer, string Reader);

/// <summary>What <c>jobs.json</c> says to overrule the inference of periods and jobs. Every part is optional.</summary>
/// <param name="Location">The file, or else the folder in which a user would put it.</param>
internal sealed record JobSettings(Location Location)
{
    public const string FileName = "jobs.json";

    private const string NoPeriod = "none";
    private const string Arrow = "->";
    private const int PicosecondsInANanosecond = 1000;

    private static readonly string[] Keys = ["periods", "sampled", "awaited", "tasks", "replayed"];

    /// <summary>The nanoseconds of a thread's period, or null if its waits keep their traced lengths.</summary>
    public Dictionary<string, long?> Periods { get; init; } = [];

    public List<ThreadPair> Sampled { get; init; } = [];

    public List<ThreadPair> Awaited { get; init; } = [];

    /// <summary>The threads that become tasks, together with all that share their jobs.</summary>
    public List<string> Tasks { get; init; } = [];

    /// <summary>The threads that are replayed, together with all that share their jobs.</summary>
    public List<string> Replayed { get; init; } = [];

    public IEnumerable<string> NamedThreads =>
        [
            .. Periods.Keys,
            .. Sampled.Concat(Awaited).SelectMany(pair => new[] { pair.Writer, pair.Reader }),
            .. Tasks,
            .. Replayed,
        ];

    /// <summary>
    /// Reads the file of the first of these folders that has one. The last folder is the usual place.
    /// </summary>
    public static JobSettings Read(params string[] folders)
    {
        var candidates = folders.Select(folder => FolderSearch.FileNamed(folder, FileName));
        if (candidates.FirstOrDefault(File.Exists) is not { } path)
            return new(new Location(folders.LastOrDefault()));

        return SettingsFile.Read(path, new JobSettings(new Location(path)), (soFar, setting) =>
            soFar.With(setting).Checked()
        );
    }

    private static long? ReadPeriod(JsonProperty thread)
    {
        var text = SettingsFile.Text(thread.Value);
        if (text.Trim().Equals(NoPeriod, StringComparison.OrdinalIgnoreCase))
            return null;

        var nanoseconds = UnitScale.Time.Parse(text) / PicosecondsInANanosecond;
        if (nanoseconds <= 0)
        {
            throw SettingsFile.Error(
                $"the period of '{thread.Name}' is {thread.Value.GetRawText()}. "
                    + $"Give a time above zero, as in \"20ms\", or \"{NoPeriod}\"."
            );
        }

        return nanoseconds;
    }

    private static ThreadPair ReadPair(JsonElement value)
    {
        var ends = SettingsFile.Text(value).Split(Arrow, StringSplitOptions.TrimEntries);
        if (ends is not [not "", not ""])
            throw SettingsFile.Error($"{value.GetRawText()} is no pair of threads. Write \"WRITER {Arrow} READER\".");

        return new(ends[0], ends[1]);
    }

    private JobSettings With(JsonProperty setting) =>
        setting.Name switch
        {
            "periods" => this with
            {
                Periods = SettingsFile
                    .Members(setting.Value, "'periods'")
                    .ToDictionary(entry => entry.Name, ReadPeriod),
            },
            "sampled" => this with { Sampled = SettingsFile.Items(setting.Value).ConvertAll(ReadPair) },
            "awaited" => this with { Awaited = SettingsFile.Items(setting.Value).ConvertAll(ReadPair) },
            "tasks" => this with { Tasks = SettingsFile.Items(setting.Value).ConvertAll(SettingsFile.Text) },
            "replayed" => this with { Replayed = SettingsFile.Items(setting.Value).ConvertAll(SettingsFile.Text) },
            _ => throw Spelling.Unknown("setting", setting.Name, Keys),
        };

    private JobSettings Checked()
    {
        if (Sampled.Intersect(Awaited).ToList() is [var pair, ..])
            throw SettingsFile.Error($"'{pair.Writer} {Arrow} {pair.Reader}' is sampled and awaited. Remove one.");
        if (Tasks.Intersect(Replayed).FirstOrDefault() is { } thread)
            throw SettingsFile.Error($"'{thread}' is among the tasks and is replayed. Remove one.");

        return this;
    }
}
