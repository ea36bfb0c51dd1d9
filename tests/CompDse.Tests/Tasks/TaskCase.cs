using System.Text.Json;

namespace CompDse.Tests;

/// <summary>
/// One task set of <c>tests/tasks/cases.json</c>, which has the answers of pyCPA, pyRTA, SimSo and E2EEvaluation. Its
/// times are microseconds. Every core runs at 1 MHz, so that a cycle is a microsecond too.
/// </summary>
internal sealed class TaskCase(JsonElement json)
{
    public static readonly IReadOnlyList<TaskCase> All =
    [
        .. JsonDocument
            .Parse(File.ReadAllText(Repository.At("tests/tasks/cases.json")))
            .RootElement.GetProperty("cases")
            .EnumerateArray()
            .Select(entry => new TaskCase(entry)),
    ];

    public string Id => json.GetProperty("id").GetString()!;

    public JsonElement Results => json.GetProperty("results");

    /// <summary>The names of the tasks, in the order of each result's values.</summary>
    public List<string> TaskNames => [.. Entries.Select(NameOf)];

    public List<JsonElement> ChainEntries =>
        Results.TryGetProperty("chains", out var chains) ? [.. chains.EnumerateArray()] : [];

    private IEnumerable<JsonElement> Entries => json.GetProperty("tasks").EnumerateArray();

    private string SchedulerName => json.GetProperty("scheduler").GetString()!;

    public static TaskCase Named(string id) => All.Single(known => known.Id == id);

    /// <summary>The ids of the cases that have a result of this name.</summary>
    public static TheoryData<string> IdsWith(string result) =>
        [.. All.Where(known => known.Results.TryGetProperty(result, out _)).Select(known => known.Id)];

    public static Chain ChainOf(JsonElement names)
    {
        var tasks = names.EnumerateArray().Select(name => RealTimeTask.Named(name.GetString()!)).ToList();
        return Chain.Named(string.Join(" ", tasks)).Through(tasks);
    }

    public List<Duration> ValuesOf(string result) =>
        [
            .. Results
                .GetProperty(result)
                .GetProperty("values")
                .EnumerateArray()
                .Select(value => value.GetInt64().Microseconds),
        ];

    /// <summary>
    /// The design, without a duration. Each task writes a topic of its own name. A CAN bus is a host whose tasks cannot
    /// be preempted.
    /// </summary>
    public Design Design(Communication communication = Communication.Implicit)
    {
        var cores = json.TryGetProperty("cores", out var count) ? count.GetInt32() : 1;
        var scheduler = SchedulerName == "edf" ? Scheduler.EarliestDeadline : Scheduler.Priority;
        var hub = Switch.Named("hub");
        var platform = Platform.Empty.Add(hub);
        foreach (var name in Entries.Select(HostNameOf).Distinct())
            platform = platform.Add(Host.Named(name).WithCores(cores, 1.MHz).WithScheduler(scheduler), on: hub);

        var design = Workload.Of(Entries.Select(entry => TaskOf(entry).WithCommunication(communication))).On(platform);
        foreach (var entry in Entries)
            design = design.Map(Process.Named(NameOf(entry)), to: Host.Named(HostNameOf(entry)));
        return design;
    }

    private static string NameOf(JsonElement entry) => entry.GetProperty("name").GetString()!;

    private static string HostNameOf(JsonElement entry) =>
        entry.TryGetProperty("on", out var host) ? host.GetString()! : "ecu";

    private static long? NumberOf(JsonElement entry, string key) =>
        entry.TryGetProperty(key, out var value) ? value.GetInt64() : null;

    private RealTimeTask TaskOf(JsonElement entry)
    {
        var name = NameOf(entry);
        var task = ReleaseOf(entry).WithPriority((int)NumberOf(entry, "priority")!);
        if (NumberOf(entry, "deadline") is { } deadline)
            task = task.WithDeadline(deadline.Microseconds);
        if (SchedulerName is "fp-non-preemptive" or "can" || HostNameOf(entry) == "can")
            task = task.WithoutPreemption();
        foreach (var writer in PredecessorsOf(name))
            task = task.Read(Topic.LastValue(writer));

        var most = NumberOf(entry, "wcet")!.Value;
        return task.Compute(Work.Uniform(NumberOf(entry, "bcet") ?? most, most)).Write(Topic.Named(name));
    }

    private static RealTimeTask ReleaseOf(JsonElement entry)
    {
        if (entry.TryGetProperty("after", out var writer))
            return RealTimeTask.Triggered(NameOf(entry), by: Topic.Named(writer.GetString()!));

        var offset = NumberOf(entry, "offset") ?? 0;
        var period = NumberOf(entry, "period")!.Value;
        return RealTimeTask.Periodic(
            NameOf(entry),
            period.Microseconds,
            offset.Microseconds,
            NumberOf(entry, "jitter")!.Value.Microseconds
        );
    }

    private IEnumerable<string> PredecessorsOf(string task)
    {
        var paths = ChainEntries.Select(chain => ChainOf(chain.GetProperty("tasks")).Spec.Members);
        var hops = paths.SelectMany(path => path.Zip(path.Skip(1)));
        return hops.Where(hop => hop.Second == task).Select(hop => hop.First).Distinct();
    }
}
