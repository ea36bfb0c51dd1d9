using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// Watches the C library's locks, conditions and semaphores in the command's threads. The events are inherited as those
/// of the <see cref="PerfSession"/> are, and go to its rings. A probe that is switched off still traps, so the probes
/// are removed once their budget is spent.
/// </summary>
internal sealed class LibraryProbes : IDisposable
{
    /// <summary>The first call of each new thread, process and program that uses the C library.</summary>
    private const string ThreadStartPoint = "syscalls/sys_enter_set_robust_list";

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

    private readonly PerfSession _session;
    private readonly ProbeDefinition _definition;
    private readonly List<int> _hitEvents = [];
    private readonly List<int> _startEvents = [];
    private readonly List<int> _steppedCounter = [];
    private readonly List<int> _runningTimeCounter = [];
    private readonly ManualResetEventSlim _isStopped = new();
    private Thread? _budgetWatch;

    private LibraryProbes(PerfSession session, ProbedLibrary library, string folder)
    {
        _session = session;
        Library = library;
        var plainMapping = ProbeCosts.MeasureMapping(library);
        _definition = ProbeDefinition.Add(folder, library);
        try
        {
            Hits = TracePoint.Read(folder, _definition.Name) ?? throw new IOException("its probes have no trace point");
            Starts = TracePoint.Read(folder, ThreadStartPoint) ?? throw new IOException($"it lacks {ThreadStartPoint}");
            Costs = OpenAndMeasure(plainMapping);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ProbedLibrary Library { get; }

    public TracePoint Hits { get; }

    public TracePoint Starts { get; }

    public ProbeCosts Costs { get; }

    /// <summary>When the removal of the probes began, if their budget was spent.</summary>
    public long? RemovedAt { get; private set; }

    /// <summary>Sets the probes for the calling thread's next child, once the session has been opened.</summary>
    /// <param name="use">What the user has asked for.</param>
    /// <param name="session">The session whose rings get the events.</param>
    /// <param name="log">The log, which is told why it will lack calls.</param>
    /// <returns>The probes, or null if there are none.</returns>
    public static LibraryProbes? Open(ProbeUse use, PerfSession session, SyncLog log)
    {
        if (use == ProbeUse.Off)
        {
            log.Shortfall = "--probes was off.";
            return null;
        }

        if (TryOpen(session, out var obstacle) is { } probes)
        {
            if (use == ProbeUse.Auto)
                probes.WatchBudget();
            return probes;
        }

        log.Shortfall = obstacle;
        if (use == ProbeUse.On)
            throw new CompDseException(ErrorCode.Recording, $"{obstacle} Leave out --probes to record without them.");
        return null;
    }

    /// <summary>Ends the watch on the budget, and tells a log for how long it is complete.</summary>
    public void Stop(SyncLog log)
    {
        StopWatching();
        ControlAll(PerfEvent.Disable);
        log.CompleteUntil = RemovedAt ?? long.MaxValue;
        log.Shortfall =
            "the probes on their locks cost too much and were removed. Record with --probes on to keep them.";
    }

    public void Dispose()
    {
        StopWatching();
        CloseEvents();
        _definition.Dispose();
    }

    private static LibraryProbes? TryOpen(PerfSession session, out string obstacle)
    {
        obstacle = "the probes on locks need glibc on x86-64.";
        try
        {
            if (RuntimeInformation.ProcessArchitecture != Architecture.X64 || ProbedLibrary.Find() is not { } library)
                return null;
            if (Environment.IsPrivilegedProcess)
                return new(session, library, TracePoint.FindFolder());

            obstacle = "only root may set the probes on locks.";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception)
        {
            obstacle = $"the kernel refuses the probes on locks ({error.Message.TrimEnd('.')}).";
        }

        return null;
    }

    private static int Checked(int result) =>
        result >= 0 ? result : throw new IOException(Marshal.GetPInvokeErrorMessage(Libc.Error));

    private static long Total(List<int> events) => events.Sum(PerfEvent.Count);

    private ProbeCosts OpenAndMeasure(double plainMapping)
    {
        OpenOnEachCore(Hits, _hitEvents);
        OpenOnEachCore(Starts, _startEvents);

        var stepped = Library.Places.Index().Where(place => !place.Item.IsEmulated).ToList();
        if (stepped.Count > 0)
        {
            var filter = string.Join(" || ", stepped.Select(place => $"place == {place.Index}"));
            OpenCounter(PerfEventAttributes.CounterOf(Hits), _steppedCounter);
            Checked(Libc.Control(_steppedCounter[0], PerfEvent.SetFilter, filter));
        }

        OpenCounter(PerfEventAttributes.CounterOfRunningTime(), _runningTimeCounter);

        ControlAll(PerfEvent.Enable);
        var costs = ProbeCosts.Measure(Library, plainMapping);
        ControlAll(PerfEvent.Disable);
        ControlAll(PerfEvent.Reset);
        _session.DiscardEvents();
        return costs;
    }

    private void OpenOnEachCore(TracePoint point, List<int> events)
    {
        var attributes = PerfEventAttributes.For(
            new(point, EventScope.Command, Filter: null, StackBytes: 0),
            wakeUpBytes: 0
        );
        foreach (var (core, ring) in _session.RingsByCore)
        {
            events.Add(Checked(PerfEvent.Open(attributes, PerfEvent.CallingThread, core)));
            Checked(Libc.Control(events[^1], PerfEvent.SetOutput, ring.Descriptor));
        }
    }

    private static void OpenCounter(PerfEventAttributes attributes, List<int> events) =>
        events.Add(Checked(PerfEvent.Open(attributes, PerfEvent.CallingThread, PerfEvent.AnyCore)));

    private void WatchBudget()
    {
        _budgetWatch = new(RemoveOnceSpent) { IsBackground = true, Name = "compdse-probes" };
        _budgetWatch.Start();
    }

    private void RemoveOnceSpent()
    {
        while (!_isStopped.Wait(CheckInterval))
        {
            var hits = Total(_hitEvents);
            var stepped = Total(_steppedCounter);
            var starts = Total(_startEvents);
            var probeTime = ((hits - stepped) * Costs.Emulated) + (stepped * Costs.Stepped) + (starts * Costs.Mapping);
            var tracePointTime = (_session.EstimateEvents() - hits) * _session.CostOfAnEvent;
            if (ProbeBudget.IsSpent(probeTime, tracePointTime, Total(_runningTimeCounter)))
            {
                RemovedAt = Stopwatch.GetTimestamp();
                CloseEvents();
                return;
            }
        }
    }

    private void StopWatching()
    {
        _isStopped.Set();
        _budgetWatch?.Join();
    }

    private List<int>[] AllEvents => [_steppedCounter, _hitEvents, _startEvents, _runningTimeCounter];

    private void ControlAll(uint request)
    {
        foreach (var descriptor in AllEvents.SelectMany(events => events))
            _ = Libc.Control(descriptor, request, argument: 0);
    }

    private void CloseEvents()
    {
        foreach (var events in AllEvents)
        {
            events.ForEach(descriptor => _ = Libc.Close(descriptor));
            events.Clear();
        }
    }
}
