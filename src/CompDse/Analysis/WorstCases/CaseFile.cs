using System.Text.Json;

namespace CompDse;

/// <summary>
/// The starting conditions of all worst cases as JSON, by name, so that they can be run again, also on a network that
/// has changed.
/// </summary>
internal static class CaseFile
{
    public static string Format(WorstCases cases) =>
        JsonText.Document(
            json =>
            {
                var table = cases.Plan.Table;
                json.WriteString("model", FlowFingerprint.Of(table));
                json.WriteStrings("nodes", table.Graph.Nodes.Select(spec => spec.Node.Name));
                json.WriteStrings("flows", table.Streams.Select(stream => stream.Name));
                json.WriteObjects("cases", cases.Receptions.GroupBy(result => result.Conditions), ofOneRun =>
                {
                    json.WriteStrings("worst_for", ofOneRun.Select(result => result.Reception.ToString()));
                    json.WriteNumber("length_ps", ofOneRun.Max(result => result.ReceivedAt).TotalPicoseconds);
                    WriteTimes(json, "starts_ps", ofOneRun.Key.Starts);
                    WriteTimes(json, "shifts_ps", ofOneRun.Key.Shifts);
                    json.WriteNumbers("drifts", ofOneRun.Key.Drifts ?? []);
                    json.WriteString("chance", $"{ofOneRun.Key.Chance}");
                });
            },
            isIndented: false
        );

    /// <summary>
    /// Runs every case of a file. What it does not know stays silent, and is seen in one synchronised run at the end.
    /// </summary>
    public static IslandResult Run(string path, FlowTable table)
    {
        var archive = new Archive(table.Receptions.Count);
        var prospector = new Prospector(table, new(table.Receptions.Count));
        var curve = new List<Milestone>();
        var (cases, hasChanged) = Read(path, table);
        foreach (var (conditions, length) in cases)
        {
            prospector.Begin(conditions);
            prospector.Run.RunUntil(length);

            // On a slower network, the same messages arrive later.
            if (hasChanged)
                prospector.Run.RunUntil(length + prospector.Run.Longest.Max());
            prospector.End(conditions);
        }

        if (prospector.Found.Held.Count < table.Receptions.Count)
            prospector.Try(table.Set.Synchronised());
        prospector.Found.MoveTo(archive);
        curve.Add(new(prospector.Runs, archive.Amtt));
        return new(archive, curve, null);
    }

    private static void WriteTimes(Utf8JsonWriter json, string name, long[] times)
    {
        json.WriteStartArray(name);
        foreach (var time in times)
            json.WriteNumberValue(time == StartingConditions.Silent ? -1 : time);
        json.WriteEndArray();
    }

    private static long Count(JsonElement value) =>
        Numeral.TryCount(value.ToString(), out var count) ? count : throw Invalid(value, "a whole number");

    private static double Real(JsonElement value) =>
        Numeral.TryReal(value.ToString(), out var number) ? number : throw Invalid(value, "a number");

    private static CompDseException Invalid(JsonElement value, string expected) =>
        new(
            ErrorCode.NetworkFile,
            $"'{value}' is not {expected}. {Numeral.Doubt(value.ToString())}Restore the file, or write it again with --output."
        );

    private static (List<(StartingConditions Conditions, long Length)> Cases, bool HasChanged) Read(
        string path,
        FlowTable table
    ) =>
        JsonText.Read(
            ElementFile.ReadText(path),
            path,
            ErrorCode.NetworkFile,
            "starting conditions. Name the cases.json that --output wrote.",
            root =>
            {
                var nodes = Places("nodes", table.Graph.Nodes.Select(spec => spec.Node.Name));
                var flows = Places("flows", table.Streams.Select(stream => stream.Name));
                if (Array.TrueForAll(flows, place => place < 0))
                {
                    throw new CompDseException(
                        ErrorCode.NetworkFile,
                        "these conditions are of another network, with none of its flows. Name that network."
                    );
                }

                var cases = root.GetProperty("cases")
                    .EnumerateArray()
                    .Select(each =>
                    {
                        var shifts = Times(each, "shifts_ps", flows);
                        var drifts = each.GetProperty("drifts").EnumerateArray().Select(Real).ToList();

                        // A flow that is no longer sporadic cannot choose its time, nor can a clock drift more than it
                        // now may.
                        foreach (
                            var (index, stream) in table
                                .Streams.Index()
                                .Where(stream => stream.Item.Role != Role.Sporadic)
                        )
                        {
                            shifts[index] = Math.Min(shifts[index], table.OrderSpan - 1);
                        }
                        var ownDrifts = drifts is []
                            ? null
                            : Array.ConvertAll(nodes, place =>
                                place < 0 ? 0 : Math.Clamp(drifts[place], 0, table.Set.LargestDrift)
                            );
                        var chance = ulong.Parse(
                            each.GetProperty("chance").GetString()!,
                            System.Globalization.CultureInfo.InvariantCulture
                        );
                        return (
                            new StartingConditions(table, Times(each, "starts_ps", nodes), shifts, ownDrifts, chance),
                            Math.Clamp(Count(each.GetProperty("length_ps")), 0, long.MaxValue / 4)
                        );
                    })
                    .ToList();
                return (cases, root.GetProperty("model").GetString() != FlowFingerprint.Of(table));

                int[] Places(string key, IEnumerable<string> names)
                {
                    var known = root.GetProperty(key)
                        .EnumerateArray()
                        .Select((name, at) => (name.GetString()!, at))
                        .ToDictionary();
                    return [.. names.Select(name => known.GetValueOrDefault(name, -1))];
                }

                static long[] Times(JsonElement each, string key, int[] places)
                {
                    var times = each.GetProperty(key).EnumerateArray().Select(Count).ToList();
                    return Array.ConvertAll(places, place =>
                        place < 0 || times[place] < 0 ? StartingConditions.Silent : times[place]
                    );
                }
            }
        );
}
