using System.Text.Json;

namespace CompDse;

/// <summary>
/// Earlier results: a folder that <c>--output</c> wrote, one of its JSON files, or what <c>--json</c> printed.
/// </summary>
internal sealed record Baseline(string Path, List<StoredResults> Experiments)
{
    private const string Remedy = "Name a folder that --output wrote, or a file with what --json printed.";

    /// <summary>
    /// The units that a measure's key may have. A ratio or a count has none, and is read as a number.
    /// </summary>
    private static readonly Dimension[] StoredDimensions = [Dimension.Time, Dimension.Energy, Dimension.Number];

    public static Baseline Read(string path)
    {
        var experiments = FilesAt(path).SelectMany(ReadFile).ToList();
        if (experiments.Count == 0)
            throw new CompDseException(ErrorCode.Baseline, $"there are no results here. {Remedy}", new(path));
        return new(path, experiments);
    }

    private static IEnumerable<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
            return File.Exists(path) ? [path] : [];

        // In a folder that CompDse wrote, a user's own files are no results.
        var written = Manifest.Read(path)?.Digests;
        var files = Directory.GetFiles(path, "*.json").Order(StringComparer.Ordinal);
        return files.Where(file => written is null || written.ContainsKey(System.IO.Path.GetFileName(file)));
    }

    private static List<StoredResults> ReadFile(string file)
    {
        var text = InputFile.Text(file, Limits.Results);
        return JsonText.Read(text, file, ErrorCode.Baseline, $"CompDse's results. {Remedy}", ReadDocument);
    }

    private static List<StoredResults> ReadDocument(JsonElement root)
    {
        if (root.TryGetProperty("experiments", out var experiments))
            return [.. experiments.EnumerateArray().Select(ReadExperiment)];
        if (root.TryGetProperty("receptions", out var receptions))
        {
            return
            [
                new(
                    Name: null,
                    Text(root, "model"),
                    Objectives: [],
                    [.. receptions.EnumerateArray().Select(ReadReception)]
                ),
            ];
        }

        if (root.TryGetProperty("tasks", out _))
            return [ReadTiming(root)];

        // The starting conditions of worst cases lie beside their results.
        return root.TryGetProperty("cases", out _) ? [] : [ReadExperiment(root)];
    }

    private static StoredResults ReadExperiment(JsonElement json)
    {
        var name = json.TryGetProperty("name", out var given) ? given.GetString() : null;
        var objectives = new List<StoredObjective>();
        if (json.TryGetProperty("search", out var search))
        {
            foreach (var objective in search.GetProperty("objectives").EnumerateArray())
                objectives.Add(new(Text(objective, "name"), IsMaximised: Text(objective, "goal") == "max"));
        }

        return new(
            name,
            Text(json, "model"),
            objectives,
            [.. json.GetProperty("points").EnumerateArray().Select(ReadPoint)]
        );
    }

    private static StoredPoint ReadPoint(JsonElement json)
    {
        var missing = json.TryGetProperty(NoValue.UnstableLabel, out _) ? NoValue.Unstable(reason: "") : NoValue.None;
        var values = new OrderedDictionary<string, object>();
        if (json.TryGetProperty("makespan_s", out var makespan))
            values.Add(Experiment.MakespanName, ReadValue(makespan, Dimension.Time) ?? missing);

        foreach (var measure in json.GetProperty("measures").EnumerateArray())
        {
            var dimension = StoredDimensions.First(dimension => measure.TryGetProperty(ValueKey(dimension), out _));
            values.Add(
                Text(measure, "name"),
                ReadValue(measure.GetProperty(ValueKey(dimension)), dimension) ?? missing
            );
        }

        var settings = json.GetProperty("settings").EnumerateObject();
        var pairs = settings.Select(setting => KeyValuePair.Create(setting.Name, setting.Value.ToString())).ToList();
        return StoredPoint.OfDesign(Text(json, "mode"), pairs, values);
    }

    private static StoredPoint ReadReception(JsonElement json)
    {
        var observed = Time("observed_s") ?? throw new FormatException();
        return StoredPoint.OfReception(
            Text(json, "flow"),
            Text(json, "target"),
            observed,
            Time("bound_s"),
            Time("deadline_s")
        );

        Duration? Time(string key) => (Duration?)ReadValue(json.GetProperty(key), Dimension.Time);
    }

    private static StoredResults ReadTiming(JsonElement root)
    {
        var rows = new List<StoredPoint>();
        foreach (var task in root.GetProperty("tasks").EnumerateArray())
            rows.Add(ReadSeries(task, "response time", key: "response", boundKey: "bound"));
        foreach (var chain in root.GetProperty("chains").EnumerateArray())
        {
            rows.Add(ReadSeries(chain, "reaction time", key: "reaction", boundKey: "reaction_bound"));
            rows.Add(ReadSeries(chain, "data age", key: "age", boundKey: "age_bound"));
            rows.Add(ReadSeries(chain, "latency", key: "latency", boundKey: "latency_bound"));
        }

        return new(Name: null, Text(root, "model"), Objectives: [], rows);
    }

    private static StoredPoint ReadSeries(JsonElement json, string series, string key, string boundKey)
    {
        var misses = json.TryGetProperty("misses", out var count) ? count.GetInt64() : 0;
        return StoredPoint.OfSeries(
            $"{series} of {Text(json, "name")}",
            Time($"mean_{key}"),
            Time($"max_{key}"),
            Time(boundKey),
            Time("deadline"),
            misses
        );

        Duration? Time(string name) =>
            json.TryGetProperty($"{name}_s", out var seconds) ? (Duration?)ReadValue(seconds, Dimension.Time) : null;
    }

    private static string ValueKey(Dimension dimension) => $"value{Figure.Suffix(dimension)}";

    private static object? ReadValue(JsonElement number, Dimension dimension) =>
        number.ValueKind == JsonValueKind.Null ? null : Figure.Parse(dimension, number.GetRawText());

    private static string Text(JsonElement json, string key) =>
        json.GetProperty(key).GetString() ?? throw new FormatException();
}
