using System.Text.Json;

namespace CompDse;

/// <summary>
/// The file <c>cases.json</c>, which stores the starting conditions of all worst cases. It names its nodes and flows,
/// so that the cases can be run again even on a network that has changed.
/// </summary>
internal static class CaseFile
{
    /// <summary>The file's number for a node or a flow that is silent.</summary>
    private const long SilentInFile = -1;

    /// <summary>The file's text. It has one case for each run that showed a worst latency.</summary>
    public static string Format(WorstCases cases) =>
        JsonText.Document(json => WriteMembers(json, cases), isIndented: false);

    /// <summary>
    /// Runs every case of a file. Nodes and flows that the file does not name are silent in those runs. If a reception
    /// has had no message by the end, one synchronised run is added.
    /// </summary>
    public static IslandResult Run(string path, FlowTable table)
    {
        var stored = CaseFileReader.Read(path, table);
        var archive = new WorstCaseArchive(table.Receptions.Count);
        var worker = new SearchWorker(table, archive);
        foreach (var (conditions, length) in stored.Cases)
        {
            worker.BeginRun(conditions);
            worker.Run.RunUntil(length);

            // On a slower network, the same messages arrive later.
            if (stored.HasNetworkChanged)
                worker.Run.RunUntil(length + worker.Run.LongestLatencies.Max());
            worker.EndRun(conditions);
        }

        if (worker.Improvements.RecordedReceptions.Count < table.Receptions.Count)
            worker.Simulate(table.Set.Synchronised());

        worker.Improvements.MoveTo(archive);
        return new(archive, [new AmttPoint(worker.UncollectedRuns, archive.Amtt)], Histograms: null);
    }

    private static void WriteMembers(Utf8JsonWriter json, WorstCases cases)
    {
        var table = cases.Plan.Table;
        json.WriteString("model", FlowFingerprint.Of(table));
        json.WriteStrings("nodes", table.Graph.Nodes.Select(spec => spec.Node.Name));
        json.WriteStrings("flows", table.Streams.Select(stream => stream.Name));

        var resultsByRun = cases.Receptions.GroupBy(result => result.Conditions);
        json.WriteObjects("cases", resultsByRun, results => WriteCase(json, results.Key, results));
    }

    private static void WriteCase(
        Utf8JsonWriter json,
        StartingConditions conditions,
        IEnumerable<ReceptionResult> results
    )
    {
        json.WriteStrings("worst_for", results.Select(result => result.Reception.ToString()));
        json.WriteNumber("length_ps", results.Max(result => result.ReceivedAt).TotalPicoseconds);
        WriteTimes(json, "starts_ps", conditions.Starts);
        WriteTimes(json, "shifts_ps", conditions.Shifts);
        json.WriteNumbers("drifts", conditions.Drifts ?? []);

        // The seed is a string, since many readers of JSON would round a number of 64 bits.
        json.WriteString("chance", $"{conditions.Seed}");
    }

    private static void WriteTimes(Utf8JsonWriter json, string name, long[] times)
    {
        json.WriteStartArray(name);
        foreach (var time in times)
            json.WriteNumberValue(time == StartingConditions.Silent ? SilentInFile : time);
        json.WriteEndArray();
    }
}
