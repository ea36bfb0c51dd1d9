using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// Records trace points through <c>perf_event_open</c>. The command's trace points are opened, switched off, on the
/// calling thread. Its next child inherits them, and they come on when that child executes its program.
/// </summary>
/// <param name="cores">The online cores, each of which gets a ring.</param>
internal sealed partial class PerfSession(List<int> cores) : IDisposable
{
    /// <summary>The mean size of the two events of a system call, which are by far the most frequent.</summary>
    private const int UsualEventBytes = 68;

    /// <summary>A system call makes one event at its entry and one at its return.</summary>
    private const int EventsPerCall = 2;

    /// <summary>
    /// A stack is cut so that this many fit in a ring. An event that is larger than its ring would always be lost.
    /// </summary>
    private const int FewestStacksPerRing = 16;

    private readonly List<(int Descriptor, EventScope Scope)> _events = [];
    private readonly List<double> _measuredCosts = [];
    private readonly Lock _ringsLock = new();
    private double _untracedCallTime;
    private int _ringBytes;
    private ExceptionDispatchInfo? _drainFailure;
    private bool _isStopped;

    public SortedDictionary<int, Ring> RingsByCore { get; } = [];

    /// <summary>The nanoseconds that recording one event takes from the thread that causes it.</summary>
    public double CostOfAnEvent => _measuredCosts.Average();

    /// <param name="subscriptions">
    /// The trace points. The first owns the rings, and must be of the whole machine.
    /// </param>
    /// <param name="bufferBytes">
    /// The size of each core's ring, a power of two. It is halved while the user may not lock that much.
    /// </param>
    public void Open(List<Subscription> subscriptions, int bufferBytes)
    {
        _untracedCallTime = MeasureCallTime();
        _ringBytes = MapLargestRings(subscriptions[0], bufferBytes);
        foreach (var wanted in subscriptions.Skip(1))
        {
            var subscription = FittedToRing(wanted);
            foreach (var core in cores)
            {
                var descriptor = OpenEvent(subscription, core, wakeUpBytes: 0);
                ThrowIfRefused(
                    Libc.Control(descriptor, PerfEvent.SetOutput, RingsByCore[core].Descriptor),
                    subscription
                );
            }
        }

        MeasureCostOfAnEvent();
    }

    public void Start()
    {
        new Thread(DrainUntilStopped) { IsBackground = true, Name = "compdse-record" }.Start();
        ControlAll(EventScope.Machine, PerfEvent.Enable);
    }

    public void Stop()
    {
        ControlAll(EventScope.Attached, PerfEvent.Disable);
        ControlAll(EventScope.Command, PerfEvent.Disable);
        ControlAll(EventScope.Machine, PerfEvent.Disable);
        lock (_ringsLock)
        {
            _drainFailure?.Throw();
            DrainRings();
            _isStopped = true;
            MeasureCostOfAnEvent();
        }
    }

    /// <summary>About how many events have been recorded so far.</summary>
    public long EstimateEvents()
    {
        lock (_ringsLock)
            return RingsByCore.Values.Sum(ring => ring.KeptBytes) / UsualEventBytes;
    }

    /// <summary>
    /// Takes a measurement while the calling thread and its new threads are traced as the command will be.
    /// </summary>
    public double WhileTracingSelf(Func<double> measure)
    {
        ControlAll(EventScope.Command, PerfEvent.Enable);
        var result = measure();
        ControlAll(EventScope.Command, PerfEvent.Disable);
        DiscardEvents();
        return result;
    }

    public void DiscardEvents()
    {
        foreach (var ring in RingsByCore.Values)
            ring.Discard();
    }

    public void Dispose()
    {
        lock (_ringsLock)
        {
            foreach (var ring in RingsByCore.Values)
                ring.Dispose();
            foreach (var (descriptor, _) in _events)
                _ = Libc.Close(descriptor);

            _events.Clear();
            RingsByCore.Clear();
        }
    }

    // A read from no file is the shortest call that is recorded. The median batch is one that nothing interrupted.
    private static double MeasureCallTime(Action? afterEachBatch = null)
    {
        const int Batches = 15;
        const int CallsPerBatch = 200;
        var times = new long[Batches];
        for (var batch = 0; batch < Batches; batch++)
        {
            var start = Stopwatch.GetTimestamp();
            for (var call = 0; call < CallsPerBatch; call++)
                _ = Libc.Read(descriptor: -1, buffer: 0, length: 0);
            times[batch] = Stopwatch.GetTimestamp() - start;
            afterEachBatch?.Invoke();
        }

        Array.Sort(times);
        return times[Batches / 2] * 1e9 / Stopwatch.Frequency / CallsPerBatch;
    }

    private static void ThrowIfRefused(long result, Subscription subscription)
    {
        if (result >= 0)
            return;

        var reason = Marshal.GetPInvokeErrorMessage(Libc.Error);
        throw TracePoint.Refusal($"the kernel refuses {subscription.Point.Name} ({reason})");
    }

    private Subscription FittedToRing(Subscription wanted) =>
        wanted with
        {
            StackBytes = Math.Min(wanted.StackBytes, _ringBytes / FewestStacksPerRing),
        };

    // The cost is measured before and after the command, as a machine's speed drifts.
    private void MeasureCostOfAnEvent()
    {
        ControlAll(EventScope.Command, PerfEvent.Enable);
        var tracedCallTime = MeasureCallTime(afterEachBatch: DiscardEvents);
        _measuredCosts.Add(Math.Max(0, tracedCallTime - _untracedCallTime) / EventsPerCall);
        ControlAll(EventScope.Command, PerfEvent.Disable);
        DiscardEvents();
    }

    /// <returns>The size that the rings got.</returns>
    private int MapLargestRings(Subscription owner, int wantedBytes)
    {
        var bytes = wantedBytes;
        while (!TryMapRings(owner, bytes))
        {
            Dispose();
            bytes /= 2;
            if (bytes < Environment.SystemPageSize)
            {
                throw new CompDseException(
                    ErrorCode.Recording,
                    "no memory can be locked for the buffers. Raise 'ulimit -l', or run as root."
                );
            }
        }

        return bytes;
    }

    private bool TryMapRings(Subscription owner, int bytes)
    {
        foreach (var core in cores)
        {
            // A ring is drained when it is a quarter full.
            var descriptor = OpenEvent(owner, core, wakeUpBytes: bytes / 4);
            if (Ring.Map(descriptor, bytes) is not { } ring)
                return false;
            RingsByCore.Add(core, ring);
        }

        return true;
    }

    private int OpenEvent(Subscription subscription, int core, int wakeUpBytes)
    {
        var attributes = PerfEventAttributes.For(subscription, wakeUpBytes);
        var thread = subscription.Scope == EventScope.Command ? PerfEvent.CallingThread : PerfEvent.AllThreads;
        var descriptor = PerfEvent.Open(attributes, thread, core);
        Keep(descriptor, subscription);
        return descriptor;
    }

    /// <summary>Takes the result of opening an event, and sets the event's filter.</summary>
    private void Keep(int descriptor, Subscription subscription)
    {
        ThrowIfRefused(descriptor, subscription);
        _events.Add((descriptor, subscription.Scope));
        if (subscription.Filter is not null)
            ThrowIfRefused(Libc.Control(descriptor, PerfEvent.SetFilter, subscription.Filter), subscription);
    }

    private void ControlAll(EventScope scope, uint request)
    {
        foreach (var opened in _events.Where(opened => opened.Scope == scope))
            _ = Libc.Control(opened.Descriptor, request, argument: 0);
    }

    private void DrainRings()
    {
        foreach (var ring in RingsByCore.Values)
            ring.Drain();
    }

    private void DrainUntilStopped()
    {
        // A struct pollfd has the descriptor in its lower half, and the events to wait for above that.
        const long Readable = 1L << 32;
        const int TimeoutMilliseconds = 500;
        long[] watched;
        lock (_ringsLock)
            watched = [.. RingsByCore.Values.Select(ring => Readable | (uint)ring.Descriptor)];

        try
        {
            while (true)
            {
                _ = Libc.Poll(watched, watched.Length, TimeoutMilliseconds);
                lock (_ringsLock)
                {
                    if (_isStopped || RingsByCore.Count == 0)
                        return;
                    DrainRings();
                }
            }
        }
        catch (IOException error)
        {
            var cause = error.Message.TrimEnd('.');
            var message = $"the events do not fit in this folder ({cause}). Set TMPDIR to one with more room.";
            _drainFailure = ExceptionDispatchInfo.Capture(
                new CompDseException(ErrorCode.FileAccess, message, new(Path.GetTempPath()))
            );
        }
    }
}
