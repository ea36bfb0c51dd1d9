namespace CompDse.Recorder;

/// <summary>Adds up, on each core, how the tracer's time differs from one usual cost for each event.</summary>
internal sealed class ExtraTracerTimes
{
    private readonly Dictionary<int, Entries> _entriesByCore = [];

    public void Add(EventContext context, double nanoseconds)
    {
        if (!_entriesByCore.TryGetValue(context.Core, out var entries))
        {
            entries = new();
            _entriesByCore[context.Core] = entries;
        }

        entries.Times.Add(context.Time);
        entries.Totals.Add(entries.Totals[^1] + nanoseconds);
    }

    /// <summary>
    /// The nanoseconds of a turn. What was added at the instant of a switch belongs to the next turn.
    /// </summary>
    public double Within(Turn turn)
    {
        if (!_entriesByCore.TryGetValue(turn.Core, out var entries))
            return 0;

        var earlier = entries.TotalBefore(turn.Start);
        return entries.TotalBefore(turn.End) - earlier;
    }

    private sealed class Entries
    {
        private int _hint;

        public List<long> Times { get; } = [];

        /// <summary>The sum of no entry, of the first, of the first two, and so on.</summary>
        public List<double> Totals { get; } = [0];

        public double TotalBefore(long time) => Totals[Times.Seek(time - 1, ref _hint) + 1];
    }
}
