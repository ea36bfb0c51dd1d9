using System.Runtime.InteropServices;

namespace CompDse.Recorder;

// The events of the probes on the C library, and the other events whose cost is not the usual one.
internal sealed partial class EventDecoder
{
    // These are CLOCK_PROCESS_CPUTIME_ID and CLOCK_THREAD_CPUTIME_ID.
    private const int ProcessClock = 2;
    private const int ThreadClock = 3;

    /// <summary>The number of <c>clock_gettime</c>.</summary>
    private static readonly int ClockCall = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 113 : 228;

    private double _costOfAnEvent;
    private double _extraCostOfTcpTransfer;
    private OpenProbes? _probes;

    public ExtraTracerTimes ExtraTimes { get; } = new();

    /// <summary>Takes what the recording has measured, before the first event is decoded.</summary>
    public void Prepare(double costOfAnEvent, double extraCostOfTcpTransfer, OpenProbes? probes)
    {
        _costOfAnEvent = costOfAnEvent;
        _extraCostOfTcpTransfer = extraCostOfTcpTransfer;
        _probes = probes;
        if (probes is null)
            return;

        _decodersById[probes.Hits.Id] = ProbeHitDecoder(probes);
        _decodersById[probes.Starts.Id] = ThreadStartDecoder(probes);
    }

    // A thread that keeps reading the clock of its own running time works until that clock has advanced, tracer or not.
    // The events of those calls make it no slower, so their cost stays in its work.
    private void NoteCostOfCall(EventContext context, long number, int firstArgument)
    {
        const int EventsOfACall = 2;
        if (number == ClockCall && firstArgument is ProcessClock or ThreadClock)
            ExtraTimes.Add(context, -EventsOfACall * _costOfAnEvent);
    }

    // A thread that has had probes never swaps its events again, even after their removal.
    private void NoteCostOfSwitch(EventContext context, int next)
    {
        if (_probes is not null && _transcript.Sync.WasEitherWatched(context.Thread, next))
            ExtraTimes.Add(context, _probes.Costs.Switch);
    }

    private void NoteCostOfTransfer(EventContext context, SocketKey socket)
    {
        if (socket.Transport is Transport.Tcp or Transport.MultipathTcp)
            ExtraTimes.Add(context, _extraCostOfTcpTransfer);
    }

    private Decode ProbeHitDecoder(OpenProbes probes)
    {
        var target = probes.Hits["target"];
        var caller = probes.Hits["caller"];
        var frame = probes.Hits["frame"];
        var count = probes.Hits["count"];
        var index = probes.Hits["place"];
        return (context, fields) =>
        {
            var place = probes.Places[fields.Read<byte>(index)];
            var depth = (int)(fields.Read<long>(frame) % Environment.SystemPageSize);
            var site = new CallSite(fields.Read<long>(caller), depth);
            _transcript.Sync.OnCall(
                context.Thread,
                new(context.Time, place.Operation, fields.Read<long>(target), site, fields.Read<int>(count))
            );
            ExtraTimes.Add(context, Math.Max(0, probes.Costs.OfAHitAt(place) - _costOfAnEvent));
        };
    }

    private Decode ThreadStartDecoder(OpenProbes probes)
    {
        var address = probes.Starts["head"];
        return (context, fields) =>
        {
            var isNewProcess = _transcript.Sync.OnThreadStart(context.Thread, context.Time, fields.Read<long>(address));
            if (isNewProcess)
                ExtraTimes.Add(context, probes.Costs.Start);
        };
    }
}
