using System.Text.Json;

namespace CompDse;

/// <summary>
/// Explains a worst job by what ran on its host meanwhile, and a chain's worst instance by the way of its data.
/// </summary>
internal sealed class InstanceReport
{
    private const int MostRows = 12;

    private readonly WorstInstance _instance;
    private readonly Schedule _schedule;
    private readonly List<DataStep> _dataSteps;

    private InstanceReport(WorstInstance instance)
    {
        _instance = instance;
        (_schedule, _dataSteps) = instance.Record();
    }

    private TaskGraph Graph => _instance.Design.TaskGraph;

    private long Start => _instance.Longest.Start;

    /// <summary>The end of the instance, or that of the schedule if the instance has too many slices.</summary>
    private long End => Math.Min(_instance.Longest.End, _schedule.To);

    /// <summary>
    /// The reports on the worst job and on the worst instance of a chain, as far as the design has them.
    /// </summary>
    public static IEnumerable<InstanceReport> WorstOf(DesignTiming timing)
    {
        var instances = WorstInstance.OfTasks(timing).Take(1).Concat(WorstInstance.OfChains(timing).Take(1));
        return instances.Select(instance => new InstanceReport(instance));
    }

    public string Text()
    {
        var sentence = Problem.Printable(TimingNotes.Describe(_instance)) + Environment.NewLine;
        return sentence + (_instance.Task is null ? DataTable() : RunningTable());
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("series", _instance.Series.Name);
        json.WriteNumber("replication", _instance.Longest.Replication);
        json.WriteQuantity("start", new Duration(Start));
        json.WriteQuantity("end", new Duration(_instance.Longest.End));
        if (_instance.Task is null)
        {
            json.WriteObjects("data", _dataSteps, step =>
            {
                json.WriteString("name", Graph.NameOf(step.Party));
                json.WriteString("event", step.Event);
                json.WriteQuantity("after", new Duration(step.Time - Start));
            });
            return;
        }

        json.WriteQuantity("counted", new Duration(End - Start));
        json.WriteObjects("running", RunningTimes(), row =>
        {
            json.WriteString("name", row.Name);
            json.WriteQuantity("time", row.Time);
        });
    }

    /// <summary>For how long each task and process ran during the instance, the longest first.</summary>
    private List<(string Name, Duration Time)> RunningTimes()
    {
        var overlapping = _schedule.Slices.Where(slice => slice.Start < End && slice.End > Start);
        var byParty = overlapping.GroupBy(
            slice => slice.Party,
            slice => Math.Min(slice.End, End) - Math.Max(slice.Start, Start)
        );
        var rows = byParty.Select(times => (Name: Graph.NameOf(times.Key), Time: new Duration(times.Sum())));
        return [.. rows.OrderByDescending(row => row.Time)];
    }

    private string RunningTable()
    {
        var rows = RunningTimes();
        if (rows.Count == 0)
            return "";

        if (rows.Count > MostRows + 1)
        {
            var rest = new Duration(rows.Skip(MostRows).Sum(row => row.Time.TotalPicoseconds));
            rows = [.. rows.Take(MostRows), ($"{Wording.Number(rows.Count - MostRows)} others", rest)];
        }

        var when =
            End < _instance.Longest.End ? $"in its first {TextTable.Figure(new Duration(End - Start))}" : "meanwhile";
        return new TextTable()
            .Text($"on {_instance.Task!.Host} {when}", rows.Select(row => row.Name))
            .Durations("ran for", rows.ConvertAll(row => row.Time))
            .ToString();
    }

    private string DataTable() =>
        new TextTable()
            .Durations("after", _dataSteps.ConvertAll(step => new Duration(step.Time - Start)))
            .Text("member", _dataSteps.Select(step => Graph.NameOf(step.Party)))
            .Text("event", _dataSteps.Select(step => step.Event))
            .ToString();
}
