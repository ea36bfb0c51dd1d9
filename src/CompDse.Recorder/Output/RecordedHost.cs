using System.Globalization;
using System.Net;
using CompDse.Reporting;
using CompDse.Storage;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>A finished transcript, and what it says of the host.</summary>
internal sealed class RecordedHost
{
    private const double Most = 0.9;

    private readonly Transcript _transcript;
    private readonly Machine _machine;
    private readonly string _name;
    private readonly List<Turn> _running;

    public RecordedHost(Transcript transcript, Machine machine, string name)
    {
        (_transcript, _machine, _name) = (transcript, machine, name);
        _running = [.. Threads.SelectMany(thread => thread.Turns).Where(turn => turn.Core != StatusInterval.InRunQueue)];
        KeptCalls.Select(Threads);
        WaitCauses.Explain(Threads);

        // The commands on several hosts do not start at once. A message from the environment keeps its traced time.
        if (External.Any(ends => name != Recording.UsualHost || !IPAddress.IsLoopback(ends.To.Address)) && Threads[0].Turns[0].Start is var start)
            Threads[0].Calls.Insert(0, new(start, start, CallClass.Receive, "launch", new("launch") { Received = 0, Writer = new("launch") }));
    }

    public long LostEvents { get; init; }

    /// <summary>In nanoseconds.</summary>
    public double CostOfAnEvent { get; init; }

    /// <summary>See <see cref="TraceWriter"/>.</summary>
    public long Origin { get; init; }

    private List<RecordedThread> Threads => _transcript.Threads;

    private IEnumerable<RecordedCall> Calls => Threads.SelectMany(thread => thread.Calls);

    private IEnumerable<Ends> External =>
        Calls.Select(call => call.Link?.Root).Where(link => link is { IsInternal: false }).Select(link => link!.Ends).OfType<Ends>();

    private double RunningTime => _running.Sum(turn => (double)turn.End - turn.Start);

    // Under "record -- taskset", the command is on another core for a moment before it pins itself.
    private int Cores => _running.FindAll(turn => turn.IsPinned) is var pinned && pinned.Sum(turn => (double)turn.End - turn.Start) >= Most * RunningTime
        ? Math.Max(1, pinned.DistinctBy(turn => turn.Core).Count())
        : Math.Max(_machine.Cores, _running.DistinctBy(turn => turn.Core).Count());

    public IEnumerable<OutputFile> Files()
    {
        var writer = new TraceWriter(_transcript, _name, Origin);
        yield return new(Recording.Files[0], writer.WriteExecution);
        yield return new(Recording.Files[1], text => writer.WriteStatus(text, _machine.Hertz, TracerTime));
        yield return new(Recording.Files[2], WriteSettings);
    }

    public string Summary()
    {
        var length = new Duration(1_000_000 * ((_running.Max(turn => turn.End) - _running.Min(turn => turn.Start)) / 1000));
        var share = (100 * _running.Sum(TracerTime) / Math.Max(1, RunningTime)).ToString("0.0", CultureInfo.InvariantCulture);
        return $"{Wording.Count(Threads.Count, "thread")}, {Count(CallClass.Send, "send")}, {Count(CallClass.Receive, "receive")} and "
            + $"{Count(CallClass.Trigger, "timer")} in {length} on {Wording.Count(Cores, "core")}. The tracer took {share}% of their running time.";

        string Count(CallClass kind, string word) => Wording.Count(Calls.Count(call => call.Class == kind), word);
    }

    private long TracerTime(Turn turn) => Math.Min((long)(turn.Events * CostOfAnEvent), turn.End - turn.Start);

    private void WriteSettings(TextWriter text)
    {
        var used = External.SelectMany(ends => new[] { ends.From.Address, ends.To.Address }).Where(InterfaceAddress.IdentifiesAHost).ToHashSet();
        var addresses = used.Count == 0 ? [] : Machine.Addresses().Where(own => used.Contains(own.Address)).Select(own => $"\"{own}\"");
        text.WriteLine($$"""{"version": 1, "cores": {{Cores}}, "addresses": [{{string.Join(", ", addresses)}}], "lost_events": {{LostEvents}}}""");
    }
}
