namespace CompDse.Recorder;

// The events of the probes on the C library, which open their own trace points.
internal sealed partial class EventDecoder
{
    /// <summary>What the probes took, beyond the cost that every event has.</summary>
    public ProbeTimes ProbeTimes { get; } = new();

    public void Add(LibraryProbes probes, double costOfAnEvent)
    {
        _decodersById[probes.Hits.Id] = ProbeHitDecoder(probes, costOfAnEvent);
        _decodersById[probes.Starts.Id] = ThreadStartDecoder(probes);
    }

    private Decode ProbeHitDecoder(LibraryProbes probes, double costOfAnEvent)
    {
        var target = probes.Hits["target"];
        var caller = probes.Hits["caller"];
        var frame = probes.Hits["frame"];
        var count = probes.Hits["count"];
        var index = probes.Hits["place"];
        return (context, fields) =>
        {
            var place = probes.Library.Places[fields.Read<byte>(index)];
            var site = new CallSite(
                fields.Read<long>(caller),
                (int)(fields.Read<long>(frame) % Environment.SystemPageSize)
            );
            var call = new SyncCall(
                context.Time,
                place.Operation,
                fields.Read<long>(target),
                site,
                fields.Read<int>(count)
            );
            _transcript.Sync.OnCall(context.Thread, call);
            ProbeTimes.Add(context, Math.Max(0, probes.Costs.OfAHitAt(place) - costOfAnEvent));
        };
    }

    // The kernel sets the breakpoints anew for each program, and copies their pages' entries for each process.
    private Decode ThreadStartDecoder(LibraryProbes probes)
    {
        var address = probes.Starts["head"];
        return (context, fields) =>
        {
            var isNewProcess = _transcript.Sync.OnThreadStart(context.Thread, context.Time, fields.Read<long>(address));
            if (isNewProcess)
                ProbeTimes.Add(context, probes.Costs.Mapping);
        };
    }
}
