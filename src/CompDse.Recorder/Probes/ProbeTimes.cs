namespace CompDse.Recorder;

/// <summary>Adds up what the probes took on each core, so that it can be taken out of the threads' work.</summary>
internal sealed class ProbeTimes
{
    private readonly Dictionary<int, Hits> _hitsByCore = [];

    public void Add(EventContext context, double nanoseconds)
    {
        if (!_hitsByCore.TryGetValue(context.Core, out var hits))
        {
            hits = new();
            _hitsByCore[context.Core] = hits;
        }

        hits.Times.Add(context.Time);
        hits.Totals.Add(hits.Totals[^1] + nanoseconds);
    }

    /// <summary>The nanoseconds of a turn that the probes took.</summary>
    public double Within(Turn turn) =>
        _hitsByCore.TryGetValue(turn.Core, out var hits) ? hits.TotalBy(turn.End) - hits.TotalBy(turn.Start) : 0;

    private sealed class Hits
    {
        private int _hint;

        public List<long> Times { get; } = [];

        /// <summary>The cost of no hit, of the first, of the first two, and so on.</summary>
        public List<double> Totals { get; } = [0];

        public double TotalBy(long time) => Totals[Times.Seek(time, ref _hint) + 1];
    }
}
