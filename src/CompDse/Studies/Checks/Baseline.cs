using System.Text.Json;

namespace CompDse;

/// <summary>
/// A point as results store it. <paramref name="Key"/> tells it from the others, and <paramref name="Where"/> is for
/// reading.
/// </summary>
internal sealed record StoredPoint(string Key, string Where, OrderedDictionary<string, object> Values);

/// <summary>One experiment as results store it. A sweep has no objectives.</summary>
internal sealed record StoredResults(
    string? Name,
    string Model,
    List<(string Name, bool IsMaximised)> Objectives,
    List<StoredPoint> Points
);

/// <summary>
/// Earlier results: a folder that <c>--output</c> wrote, one of its JSON files, or what <c>--json</c> printed.
/// </summary>
internal sealed record Baseline(string Path, List<StoredResults> Experiments)
{
    private const string Remedy = "Name a folder that --output wrote, or a file with what --json printed.";

    public static Baseline Read(string path)
    {
        var written = Directory.Exists(path) ? Manifest.Read(path)?.Digests : null;
        string[] files =
            Directory.Exists(path)
                ?
                [
                    .. Directory
                        .GetFiles(path, "*.json")
                        .Where(file => written?.ContainsKey(System.IO.Path.GetFileName(file)) ?? true)
                        .Order(StringComparer.Ordinal),
                ]
            : File.Exists(path) ? [path]
            : [];
        return files.Length > 0
            ? new(path, [.. files.SelectMany(file => Parse(InputFile.Text(file, Limits.Results), file))])
            : throw new CompDseException(ErrorCode.Baseline, $"there are no results here. {Remedy}", new(path));
    }

    public static StoredResults Of(NamedResults results) => Parse(ResultJson.Format(results), "")[0];

    private static List<StoredResults> Parse(string text, string file) =>
        JsonText.Read<List<StoredResults>>(text, file, ErrorCode.Baseline, $"CompDse's results. {Remedy}", root =>
            root.TryGetProperty("experiments", out var all)
                ? [.. all.EnumerateArray().Select(Experiment)]
                : [Experiment(root)]
        );

    private static StoredResults Experiment(JsonElement json) =>
        new(
            json.TryGetProperty("name", out var name) ? name.GetString() : null,
            Text(json, "model"),
            json.TryGetProperty("search", out var search)
                ?
                [
                    .. search
                        .GetProperty("objectives")
                        .EnumerateArray()
                        .Select(objective => (Text(objective, "name"), Text(objective, "goal") == "max")),
                ]
                : [],
            [.. json.GetProperty("points").EnumerateArray().Select(Point)]
        );

    private static StoredPoint Point(JsonElement json)
    {
        var settings = json.GetProperty("settings")
            .EnumerateObject()
            .Select(setting => KeyValuePair.Create(setting.Name, setting.Value.ToString()))
            .ToList();
        var values = new OrderedDictionary<string, object>
        {
            [CompDse.Experiment.MakespanName] = Value(json.GetProperty("makespan_s"), Dimension.Time),
        };
        foreach (var measure in json.GetProperty("measures").EnumerateArray())
        {
            var dimension = new[] { Dimension.Time, Dimension.Energy, Dimension.Number }.First(each =>
                measure.TryGetProperty($"value{Figure.Suffix(each)}", out _)
            );
            values.Add(
                Text(measure, "name"),
                Value(measure.GetProperty($"value{Figure.Suffix(dimension)}"), dimension)
            );
        }

        // The order of the axes plays no part.
        var key = string.Join(
            '\n',
            settings
                .Select(setting => $"{setting.Key}={setting.Value}")
                .Order(StringComparer.Ordinal)
                .Prepend(Text(json, "mode"))
        );
        return new(key, Wording.Settings(settings), values);
    }

    private static object Value(JsonElement number, Dimension dimension) =>
        number.ValueKind == JsonValueKind.Null ? new Unstable("") : Figure.Parse(dimension, number.GetRawText());

    private static string Text(JsonElement json, string key) =>
        json.GetProperty(key).GetString() ?? throw new FormatException();
}
