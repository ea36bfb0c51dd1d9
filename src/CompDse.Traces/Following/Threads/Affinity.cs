namespace CompDse.Traces.Following;

/// <summary>One choice of cores by <c>sched_setaffinity</c>. New threads inherit it.</summary>
internal sealed class Affinity
{
    /// <summary>
    /// The chosen cores, or null if the mask was not seen. The cores on which the threads ran are then all that is
    /// known.
    /// </summary>
    public IReadOnlySet<int>? Cores { get; set; }

    /// <param name="mask">One bit for each core, or empty if it was not seen.</param>
    /// <param name="online">The cores that there are.</param>
    public static Affinity Of(ReadOnlySpan<byte> mask, IEnumerable<int> online)
    {
        if (mask.IsEmpty)
            return new();

        var cores = new HashSet<int>();
        foreach (var core in online)
        {
            var (byteIndex, bit) = Math.DivRem(core, 8);
            if (byteIndex < mask.Length && (mask[byteIndex] & (1 << bit)) != 0)
                cores.Add(core);
        }

        return new() { Cores = cores };
    }
}
