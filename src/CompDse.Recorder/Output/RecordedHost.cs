using System.Globalization;
using System.Net;

namespace CompDse.Recorder;

/// <summary>Completes a finished transcript, and makes the files of the host's folder from it.</summary>
internal sealed class RecordedHost
{
    public static readonly string[] FileNames = [ExecutionFile, StatusFile, HostFile.FileName, SharingFile.FileName];

    private const string ExecutionFile = "execution.csv";
    private const string StatusFile = "status.csv";

    private readonly Transcript _transcript;
    private readonly Machine _machine;
    private readonly string _name;
    private readonly long _lostEvents;
    private readonly List<Turn> _running;
    private readonly RecordedCores _cores;
    private readonly SharedMemory _memory;

    public RecordedHost(Transcript transcript, Machine machine, string name, CommandEnd end, long lostEvents)
    {
        _transcript = transcript;
        _machine = machine;
        _name = name;
        _lostEvents = lostEvents;
        End = end;
        _running = [.. Threads.SelectMany(thread => thread.Turns).Where(turn => turn.IsRunning)];

        // The mask of taskset is not on its stack, but the command still had those cores when it ended.
        if (Threads[0].Affinity is { Cores: null } affinity)
            affinity.Cores = end.Cores;
        _cores = new(Threads, machine.Cores);
        _cores.ReportConfinedThreads(transcript.Gaps);

        new MessageSelection(Threads, transcript.Gaps).RemoveOtherCalls();
        using (var probe = new UnixSocketProbe())
            new StreamCapacities(machine.Buffers, probe.ChargeOf).Assign(Threads);
        _memory = SharedMemory.Follow(Threads, transcript.Sync, transcript.Gaps);
        WaitCauses.Explain(Threads);
        Warnings = [.. RecordingWarnings.Of(transcript, machine, end, hasLostEvents: lostEvents > 0)];
        AddLaunch();
    }

    public CommandEnd End { get; }

    /// <summary>What the recording lacks. The host's file keeps these, so that every derivation repeats them.</summary>
    public List<string> Warnings { get; }

    /// <summary>The nanoseconds that recording one event took from the thread that caused it.</summary>
    public double CostOfAnEvent { get; init; }

    public ExtraTracerTimes ExtraTimes { get; init; } = new();

    public RemoteWakeTimes? RemoteWakeTimes { get; init; }

    /// <summary>The nanoseconds from 1970 until the monotonic clock's zero.</summary>
    public long Origin { get; init; }

    public List<CoreSpeed> CoreSpeeds { get; init; } = [];

    private List<RecordedThread> Threads => _transcript.Threads;

    private IEnumerable<RecordedCall> Calls => Threads.SelectMany(thread => thread.Calls);

    public IEnumerable<OutputFile> Files()
    {
        var writer = new TraceWriter(_transcript, _name, Origin);
        yield return new(ExecutionFile, writer.WriteExecution);
        yield return new(StatusFile, text => writer.WriteStatus(text, _cores.Numbers, _machine.Hertz, TracerTime));
        yield return new(HostFile.FileName, WriteSettings);
        if (_memory.Pools.Count > 0 || _memory.Doubted.Count > 0)
            yield return new(SharingFile.FileName, text => SharingWriter.Write(text, _memory, writer));
    }

    /// <summary>The warnings for the user, including that about lost events.</summary>
    public IEnumerable<Problem> Problems(Location folder)
    {
        if (_lostEvents > 0)
        {
            yield return new(
                ErrorCode.LostEvents,
                $"the kernel lost {Wording.Count(_lostEvents, "event")}, "
                    + "so messages are missing or paired wrongly. Record with a larger --buffer.",
                folder
            );
        }

        foreach (var warning in Warnings)
            yield return new(ErrorCode.Recording, warning, folder);
    }

    public string Summary()
    {
        var nanoseconds = _running.Max(turn => turn.End) - _running.Min(turn => turn.Start);
        var length = (nanoseconds / 1000).Microseconds;
        var runningTime = Math.Max(1, _running.Sum(turn => (double)turn.Length));
        var percent = (100 * _running.Sum(TracerTime) / runningTime).ToString("0.0", CultureInfo.InvariantCulture);

        var threads = Wording.Count(Threads.Count, "thread");
        var sends = CountCalls(CallClass.Send, "send");
        var receives = CountCalls(CallClass.Receive, "receive");
        var timers = Wording.Count(
            Calls.Count(call => call.Class is CallClass.Handler or CallClass.PeriodicHandler),
            "timer"
        );
        var cores = Wording.Count(_cores.Numbers.Count, "core");
        return $"{threads}, {sends}, {receives} and {timers} in {length} on {cores}. "
            + $"The tracer took {percent}% of their running time.";

        string CountCalls(CallClass kind, string word) => Wording.Count(Calls.Count(call => call.Class == kind), word);
    }

    /// <summary>The addresses of each call whose other end is not in the recording.</summary>
    private IEnumerable<AddressPair> ExternalAddresses()
    {
        foreach (var call in Calls)
        {
            if (call.Link?.Root is { IsInternal: false, Addresses: { } addresses })
                yield return addresses;
        }
    }

    // The commands on several hosts do not start at once. So a command that may talk to another recorded host begins
    // with a message from the environment, which keeps its traced time.
    private void AddLaunch()
    {
        var hasOwnName = _name != Recording.UsualHost;
        if (!ExternalAddresses().Any(addresses => hasOwnName || !IPAddress.IsLoopback(addresses.To.Address)))
            return;

        var launcher = ExternalPeer.NewLauncher();
        if (_transcript.AttachedAt is not { } start)
        {
            Threads[0].AwaitLaunch(launcher);
            return;
        }

        foreach (var thread in Threads.Where(thread => thread is { Creator: null, Turns.Count: > 0 }))
            thread.AwaitLaunch(launcher, start);
        if (hasOwnName)
        {
            Warnings.Add(
                "each host begins to record running programs at another message. So connections to other recorded hosts "
                    + "that were open before do not pair, and datagrams may pair wrongly. "
                    + "Record such programs from their start."
            );
        }
    }

    private long TracerTime(Turn turn) =>
        Math.Clamp((long)((turn.Events * CostOfAnEvent) + ExtraTimes.Within(turn)), 0, turn.Length);

    private void WriteSettings(TextWriter text)
    {
        List<string> settings =
        [
            "\"version\": 1",
            $"\"cores\": {_cores.Numbers.Count}",
            $"\"addresses\": {JsonText.OfList(UsedInterfaceAddresses())}",
            $"\"lost_events\": {_lostEvents}",
        ];
        if (CoreSpeeds.FindAll(speed => _cores.Numbers.Contains(speed.Core)) is { Count: > 0 } speeds)
            settings.Add($"\"{CoreSpeed.Key}\": {CoreSpeed.Format(speeds)}");
        if (RemoteWakeTimes is { } wake)
            settings.Add($"\"remote_wake_cost\": \"{wake.Cost} ns\", \"wake_latency\": \"{wake.Latency} ns\"");
        if (Warnings.Count > 0)
            settings.Add($"\"warnings\": {JsonText.OfList(Warnings)}");
        text.WriteLine("{" + string.Join(", ", settings) + "}");
    }

    /// <summary>
    /// The addresses of this machine, with their prefixes, over which the command talked to other hosts.
    /// </summary>
    private IEnumerable<string> UsedInterfaceAddresses()
    {
        var bothEnds = ExternalAddresses()
            .SelectMany(addresses => new[] { addresses.From.Address, addresses.To.Address });
        var used = bothEnds.Where(InterfaceAddress.IdentifiesAHost).ToHashSet();
        if (used.Count == 0)
            return [];
        return ThisMachine
            .ReadAddresses()
            .Where(local => used.Contains(local.Address))
            .Select(local => local.ToString());
    }
}
