using System.Globalization;
using System.Net;
using System.Text.Encodings.Web;
using System.Text.Json;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>A finished transcript, and what it says of the host.</summary>
internal sealed class RecordedHost
{
    private readonly Transcript _transcript;
    private readonly Machine _machine;
    private readonly string _name;
    private readonly long _lostEvents;
    private readonly List<Turn> _running;
    private readonly RecordedCores _cores;

    public RecordedHost(Transcript transcript, Machine machine, string name, CommandEnd end, long lostEvents)
    {
        _transcript = transcript;
        _machine = machine;
        _name = name;
        _lostEvents = lostEvents;
        _running = [.. Threads.SelectMany(thread => thread.Turns).Where(turn => turn.IsRunning)];

        // The mask of taskset is not on its stack, but the command still had those cores when it ended.
        Threads[0].Affinity?.Cores ??= end.Cores;
        _cores = new(Threads, machine.Cores);
        _cores.ReportConfinedThreads(transcript.Gaps);

        new KeptCalls(Threads, transcript.Gaps).Select();
        using (var probe = new UnixSocketProbe())
            new StreamCapacities(machine.Buffers, probe.ChargeOf).Assign(Threads);
        WaitCauses.Explain(Threads);
        AddLaunch();
        Warnings = [.. RecordingWarnings.Of(transcript, machine, end, hasLostEvents: lostEvents > 0)];
    }

    /// <summary>What the recording lacks. The host's file keeps these, so that every derivation repeats them.</summary>
    public List<string> Warnings { get; }

    /// <summary>In nanoseconds.</summary>
    public double CostOfAnEvent { get; init; }

    /// <summary>See <see cref="TraceWriter"/>.</summary>
    public long Origin { get; init; }

    private List<RecordedThread> Threads => _transcript.Threads;

    private IEnumerable<RecordedCall> Calls => Threads.SelectMany(thread => thread.Calls);

    private IEnumerable<Ends> External =>
        Calls
            .Select(call => call.Link?.Root)
            .Where(link => link is { IsInternal: false })
            .Select(link => link!.Ends)
            .OfType<Ends>();

    public IEnumerable<OutputFile> Files()
    {
        var writer = new TraceWriter(_transcript, _name, Origin);
        yield return new(Recording.Files[0], writer.WriteExecution);
        yield return new(Recording.Files[1], text =>
            writer.WriteStatus(text, _cores.Numbers, _machine.Hertz, TracerTime)
        );
        yield return new(Recording.Files[2], WriteSettings);
    }

    public string Summary()
    {
        var length = new Duration(
            1_000_000 * ((_running.Max(turn => turn.End) - _running.Min(turn => turn.Start)) / 1000)
        );
        var runningTime = Math.Max(1, _running.Sum(turn => (double)turn.Length));
        var share = (100 * _running.Sum(TracerTime) / runningTime).ToString("0.0", CultureInfo.InvariantCulture);
        return $"{Wording.Count(Threads.Count, "thread")}, {Count(CallClass.Send, "send")}, {Count(CallClass.Receive, "receive")} and "
            + $"{Count(CallClass.Trigger, "timer")} in {length} on {Wording.Count(_cores.Numbers.Count, "core")}. "
            + $"The tracer took {share}% of their running time.";

        string Count(CallClass kind, string word) => Wording.Count(Calls.Count(call => call.Class == kind), word);
    }

    // The commands on several hosts do not start at once. A message from the environment keeps its traced time.
    private void AddLaunch()
    {
        if (!External.Any(ends => _name != Recording.UsualHost || !IPAddress.IsLoopback(ends.To.Address)))
            return;

        var start = Threads[0].Turns[0].Start;
        Threads[0]
            .Calls.Insert(
                0,
                new(start, start, CallClass.Receive, "launch", new("launch") { Received = 0, Writer = new("launch") })
            );
    }

    private long TracerTime(Turn turn) => Math.Min((long)(turn.Events * CostOfAnEvent), turn.Length);

    private void WriteSettings(TextWriter text)
    {
        var used = External
            .SelectMany(ends => new[] { ends.From.Address, ends.To.Address })
            .Where(InterfaceAddress.IdentifiesAHost)
            .ToHashSet();
        var addresses =
            used.Count == 0
                ? []
                : Machine.Addresses().Where(own => used.Contains(own.Address)).Select(own => own.ToString());
        text.Write(
            $$"""{"version": 1, "cores": {{_cores.Numbers.Count}}, "addresses": {{Array(addresses)}}, "lost_events": {{_lostEvents}}"""
        );
        if (Warnings.Count > 0)
            text.Write($", \"warnings\": {Array(Warnings)}");
        text.WriteLine('}');

        static string Array(IEnumerable<string> texts) =>
            $"[{string.Join(", ", texts.Select(each => $"\"{JsonEncodedText.Encode(each, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\""))}]";
    }
}
