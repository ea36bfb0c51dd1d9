using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <param name="Point">What to record.</param>
/// <param name="IsOfTheCommand">Whether only the command's threads give it, and not the whole machine.</param>
/// <param name="Filter">In the kernel's syntax.</param>
internal sealed record Subscription(TracePoint Point, bool IsOfTheCommand, string? Filter = null)
{
    /// <summary>How much of the thread's stack each event keeps.</summary>
    public int StackBytes { get; init; }
}

/// <summary>
/// Records trace points through <c>perf_event_open</c>. Those of the command are opened, switched off, on the calling
/// thread. Its next child inherits them, and they come on when that executes its program.
/// </summary>
internal sealed class PerfSession : IDisposable
{
    private const uint Enable = 0x2400,
        Disable = 0x2401,
        SetOutput = 0x2405,
        SetFilter = 0x40082406;

    private readonly List<(int Descriptor, bool IsOfTheCommand)> _events = [];
    private readonly List<double> _costs = [];
    private readonly Lock _draining = new();
    private double _untracedCall;
    private ExceptionDispatchInfo? _failure;
    private bool _isStopped;

    /// <summary>By the number of their core.</summary>
    public SortedDictionary<int, Ring> Rings { get; } = [];

    /// <summary>The nanoseconds that recording one event takes from the thread that causes it.</summary>
    public double CostOfAnEvent => _costs.Average();

    /// <param name="subscriptions">The first must be of the whole machine.</param>
    /// <param name="bufferBytes">
    /// For each core; a power of two. It is halved while the user may not lock that much.
    /// </param>
    public void Open(List<Subscription> subscriptions, int bufferBytes)
    {
        var cores = Machine.OnlineCores;
        _untracedCall = TimeOfACall();
        while (!TryMap(subscriptions[0], cores, bufferBytes))
        {
            Dispose();
            if ((bufferBytes /= 2) < Environment.SystemPageSize)
            {
                throw new CompDseException(
                    ErrorCode.Recording,
                    "no memory can be locked for the buffers. Raise 'ulimit -l', or run as root."
                );
            }
        }

        foreach (var wanted in subscriptions.Skip(1))
        {
            // An event that is larger than its buffer would always be lost.
            var subscription = wanted with { StackBytes = Math.Min(wanted.StackBytes, bufferBytes / 16) };
            foreach (var core in cores)
            {
                Checked(
                    Libc.Control(Subscribe(subscription, core, wakeAt: 0), SetOutput, Rings[core].Descriptor),
                    subscription
                );
            }
        }

        Calibrate();
    }

    public void Start()
    {
        new Thread(DrainUntilStopped) { IsBackground = true, Name = "compdse-record" }.Start();
        Switch(Enable, ofTheCommand: false);
    }

    public void Stop()
    {
        Switch(Disable, ofTheCommand: true);
        Switch(Disable, ofTheCommand: false);
        lock (_draining)
        {
            _failure?.Throw();
            Drain();
            _isStopped = true;
            Calibrate();
        }
    }

    public void Dispose()
    {
        lock (_draining)
        {
            foreach (var ring in Rings.Values)
                ring.Dispose();
            _events.ForEach(opened => _ = Libc.Close(opened.Descriptor));
            _events.Clear();
            Rings.Clear();
        }
    }

    // A read from no file is the shortest call that is recorded. The median batch is one that nothing interrupted.
    private static double TimeOfACall(Action? between = null)
    {
        const int Batches = 15,
            Calls = 200;
        var times = new long[Batches];
        foreach (ref var time in times.AsSpan())
        {
            var start = Stopwatch.GetTimestamp();
            for (var call = 0; call < Calls; call++)
                _ = Libc.Read(-1, 0, 0);
            time = Stopwatch.GetTimestamp() - start;
            between?.Invoke();
        }

        Array.Sort(times);
        return times[Batches / 2] * 1e9 / Stopwatch.Frequency / Calls;
    }

    private static int Checked(long result, Subscription subscription) =>
        result >= 0
            ? (int)result
            : throw TracePoint.Refusal(
                $"the kernel refuses {subscription.Point.Name} ({Marshal.GetPInvokeErrorMessage(Libc.Error)})"
            );

    // Before and after the command, as a machine's speed drifts.
    private void Calibrate()
    {
        Switch(Enable, ofTheCommand: true);
        _costs.Add(Math.Max(0, TimeOfACall(between: () => Drain(keeps: false)) - _untracedCall) / 2);
        Switch(Disable, ofTheCommand: true);
        Drain(keeps: false);
    }

    private bool TryMap(Subscription subscription, List<int> cores, int bytes) =>
        cores.TrueForAll(core =>
            Ring.Map(Subscribe(subscription, core, wakeAt: bytes / 4), bytes) is { } ring && Rings.TryAdd(core, ring)
        );

    // The words are those of struct perf_event_attr.
    private unsafe int Subscribe(Subscription subscription, int core, int wakeAt)
    {
        const long OfATracePoint = 2,
            Words = 16,
            TimeAndFields = 4 | 1024,
            Monotonic = 1,
            CloseOnExec = 8;
        const long Disabled = 1,
            Inherit = 2,
            EnableOnExec = 1 << 12,
            Watermark = 1 << 14,
            UseClock = 1 << 25;
        var attributes = stackalloc long[(int)Words];
        attributes[0] = OfATracePoint | ((Words * sizeof(long)) << 32);
        (attributes[1], attributes[2], attributes[3]) = (subscription.Point.Id, 1, TimeAndFields);
        attributes[5] = Disabled | UseClock | Watermark | (subscription.IsOfTheCommand ? Inherit | EnableOnExec : 0);
        attributes[6] = wakeAt;
        attributes[11] = Monotonic << 32;
        if (subscription.StackBytes > 0)
        {
            const long RegistersAndStack = 4096 | 8192;
            var stackPointer = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 31 : 7;
            attributes[3] |= RegistersAndStack;
            attributes[10] = 1L << stackPointer;
            attributes[11] |= (uint)subscription.StackBytes;
        }

        var thread = subscription.IsOfTheCommand ? 0 : -1;
        var descriptor = Checked(
            Libc.Call(SystemCalls.NumberOf("perf_event_open"), (nint)attributes, thread, core, -1, (nint)CloseOnExec),
            subscription
        );
        _events.Add((descriptor, subscription.IsOfTheCommand));
        if (subscription.Filter is not null)
            Checked(Libc.Control(descriptor, SetFilter, subscription.Filter), subscription);
        return descriptor;
    }

    private void Switch(uint request, bool ofTheCommand)
    {
        foreach (var opened in _events.Where(opened => opened.IsOfTheCommand == ofTheCommand))
            _ = Libc.Control(opened.Descriptor, request, 0);
    }

    private void Drain(bool keeps = true)
    {
        foreach (var ring in Rings.Values)
            ring.Drain(keeps);
    }

    private void DrainUntilStopped()
    {
        const long Readable = 1L << 32;
        const int Milliseconds = 500;
        long[] watched;
        lock (_draining)
            watched = [.. Rings.Values.Select(ring => Readable | (uint)ring.Descriptor)];
        try
        {
            while (true)
            {
                _ = Libc.Poll(watched, watched.Length, Milliseconds);
                lock (_draining)
                {
                    if (_isStopped || Rings.Count == 0)
                        return;
                    Drain();
                }
            }
        }
        catch (IOException e)
        {
            var message =
                $"the events do not fit in this folder ({e.Message.TrimEnd('.')}). Set TMPDIR to one with more room.";
            _failure = ExceptionDispatchInfo.Capture(
                new CompDseException(ErrorCode.FileAccess, message, new(Path.GetTempPath()))
            );
        }
    }
}
