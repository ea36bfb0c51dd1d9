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

    private readonly ProbeUse _use;
    private readonly SyncLog _log;
    private readonly List<int> _hitEvents = [];
    private readonly List<int> _startEvents = [];
    private readonly List<int> _steppedCounter = [];
    private readonly List<int> _runningTimeCounter = [];

    /// <summary>
    /// Closing the last event of a trace point holds up every traced fork and exit for about 0.1 s. These events stay
    /// open until the command has ended.
    /// </summary>
    private readonly List<int> _keepers = [];

    private readonly ManualResetEventSlim _isStopped = new();
    private ProbeDefinition? _definition;
    private Thread? _budgetWatch;

    /// <summary>
    /// Defines the probes. This starts a process, and so must precede the opening of a session, whose events that
    /// process would inherit.
    /// </summary>
    /// <param name="use">What the user has asked for.</param>
    /// <param name="log">The log, which is told for how long it is complete, and why no longer.</param>
    /// <param name="isAttaching">Whether running programs are recorded, whose earlier calls nobody has seen.</param>
    public LibraryProbes(ProbeUse use, SyncLog log, bool isAttaching)
    {
        _use = use;
        _log = log;
        if (use == ProbeUse.Off)
            GiveUp("--probes was off.");
        else if (isAttaching)
            GiveUp("the probes on locks need a program to be recorded from its start.");
        else if (!Environment.IsPrivilegedProcess)
            GiveUp("only root may set the probes on locks.");
        else
            Attempt(Define);
    }

    /// <summary>The probes' trace points and costs, or null if the probes could not be set.</summary>
    public OpenProbes? Opened { get; private set; }

    private List<int>[] AllEvents => [_runningTimeCounter, _steppedCounter, _hitEvents, _startEvents];

    /// <summary>Sets the probes for the calling thread's next child, once the session has been opened.</summary>
    public void Open(PerfSession session)
    {
        if (_definition is { } definition)
            Attempt(() => Opened = OpenAndMeasure(definition, session));
        if (Opened is not { } opened)
            return;

        _log.CompleteUntil = long.MaxValue;
        if (_use == ProbeUse.Auto)
        {
            _budgetWatch = new(() => RemoveOnceSpent(opened.Costs, session)) { IsBackground = true };
            _budgetWatch.Start();
        }
    }

    public void Stop()
    {
        _isStopped.Set();
        _budgetWatch?.Join();
        ControlAll(PerfEvent.Disable);
    }

    public void Dispose()
    {
        lock (_isStopped)
        {
            Stop();
            Close([.. AllEvents, _keepers]);
            _definition?.Dispose();
            _definition = null;
        }
    }

    private static int Checked(int result) =>
        result >= 0 ? result : throw new IOException(Marshal.GetPInvokeErrorMessage(Libc.Error));

    private static long Total(List<int> events) => events.Sum(PerfEvent.Count);

    private static void OpenOnEachCore(TracePoint point, List<int> events, PerfSession session)
    {
        var subscription = new Subscription(point, EventScope.Command, Filter: null, StackBytes: 0);
        var attributes = PerfEventAttributes.For(subscription, wakeUpBytes: 0);
        foreach (var (core, ring) in session.RingsByCore)
        {
            events.Add(Checked(PerfEvent.Open(attributes, PerfEvent.CallingThread, core)));
            Checked(Libc.Control(events[^1], PerfEvent.SetOutput, ring.Descriptor));
        }
    }

    private static void OpenCounter(PerfEventAttributes attributes, List<int> events) =>
        events.Add(Checked(PerfEvent.Open(attributes, PerfEvent.CallingThread, PerfEvent.AnyCore)));

    private void Define()
    {
        if (RuntimeInformation.ProcessArchitecture == Architecture.X64 && ProbedLibrary.Find() is { } library)
            _definition = ProbeDefinition.Add(TracePoint.FindFolder(), library);
        else
            GiveUp("the probes on locks need glibc on x86-64.");
    }

    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception)
        {
            Dispose();
            GiveUp($"the kernel refuses the probes on locks ({error.Message.TrimEnd('.')}).");
        }
    }

    private void GiveUp(string obstacle)
    {
        if (_use == ProbeUse.On)
            throw new CompDseException(ErrorCode.Recording, $"{obstacle} Leave out --probes to record without them.");
        _log.Shortfall = obstacle;
    }

    private OpenProbes OpenAndMeasure(ProbeDefinition definition, PerfSession session)
    {
        var folder = TracePoint.FindFolder();
        var hits = TracePoint.Read(folder, definition.Name) ?? throw new IOException("they have no trace point");
        var starts = TracePoint.Read(folder, ThreadStartPoint) ?? throw new IOException($"it lacks {ThreadStartPoint}");
        var library = definition.Library;
        var plainMapping = ProbeCosts.MeasureMapping(library);
        OpenRunningTimeCounter();
        OpenCounter(PerfEventAttributes.KeeperOf(hits), _keepers);
        OpenCounter(PerfEventAttributes.KeeperOf(starts), _keepers);
        OpenOnEachCore(hits, _hitEvents, session);
        OpenOnEachCore(starts, _startEvents, session);

        var stepped = library.Places.Index().Where(place => !place.Item.IsEmulated).ToList();
        if (stepped.Count > 0)
        {
            var filter = string.Join(" || ", stepped.Select(place => $"place == {place.Index}"));
            OpenCounter(PerfEventAttributes.CounterOf(hits), _steppedCounter);
            Checked(Libc.Control(_steppedCounter[0], PerfEvent.SetFilter, filter));
        }

        var plainSwitch = SwitchTime.Measure();
        ControlAll(PerfEvent.Enable);
        var tracedSwitch = session.WhileTracingSelf(SwitchTime.Measure);
        var switchCost = tracedSwitch - plainSwitch - (SwitchTime.EventsPerSwitch * session.CostOfAnEvent);
        var costs = ProbeCosts.Measure(library, plainMapping, Math.Max(0, switchCost));
        ControlAll(PerfEvent.Disable);
        ControlAll(PerfEvent.Reset);
        session.DiscardEvents();
        return new(library.Places, hits, starts, costs);
    }

    // At a switch between related threads, the kernel usually lets them swap their events. A thread that then ends
    // takes another's probes with it, and that other loses its breakpoints unnoticed. Since Linux 6.12, one inherited
    // event whose samples would have its count prevents the swaps. Older kernels refuse such an event.
    private void OpenRunningTimeCounter()
    {
        const long SampleThread = 1 << 1;
        const long SampleCount = 1 << 4;
        var attributes = PerfEventAttributes.CounterOfRunningTime() with
        {
            SampleContents = SampleThread | SampleCount,
        };
        var descriptor = PerfEvent.Open(attributes, PerfEvent.CallingThread, PerfEvent.AnyCore);
        if (descriptor < 0)
            throw new IOException("they need Linux 6.12");
        _runningTimeCounter.Add(descriptor);
    }

    private void RemoveOnceSpent(ProbeCosts costs, PerfSession session)
    {
        while (!_isStopped.Wait(CheckInterval))
        {
            var hits = Total(_hitEvents);
            var stepped = Total(_steppedCounter);
            var hitTime = ((hits - stepped) * costs.Emulated) + (stepped * costs.Stepped);
            var probeTime = hitTime + (Total(_startEvents) * costs.Start);
            var tracePointTime = (session.EstimateEvents() - hits) * session.CostOfAnEvent;
            if (ProbeBudget.IsSpent(probeTime, tracePointTime, Total(_runningTimeCounter)))
            {
                _log.CompleteUntil = Stopwatch.GetTimestamp();
                _log.Shortfall =
                    "the probes on locks cost too much and were removed. Record with --probes on to keep them.";
                Close(AllEvents);
                return;
            }
        }
    }

    private void ControlAll(uint request)
    {
        foreach (var descriptor in AllEvents.SelectMany(events => events))
            _ = Libc.Control(descriptor, request, argument: 0);
    }

    private static void Close(List<int>[] lists)
    {
        foreach (var events in lists)
        {
            events.ForEach(descriptor => _ = Libc.Close(descriptor));
            events.Clear();
        }
    }
}
