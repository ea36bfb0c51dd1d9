namespace CompDse;

/// <summary>
/// One of several parts of a run: every n-th point of a sweep, or an island of a search. <paramref name="Number"/>
/// counts from 1.
/// </summary>
internal readonly record struct Shard(int Number, int Count)
{
    public const int MaxCount = 10_000;

    /// <summary>The only shard of a run that is not split.</summary>
    public static Shard Whole => new(1, 1);

    public static IEnumerable<Shard> All(int count) =>
        Enumerable.Range(1, count).Select(number => new Shard(number, count));

    /// <summary>Reads a shard as it is written on the command line, such as <c>2/4</c>.</summary>
    public static Shard Parse(string text)
    {
        var parts = text.Split('/');
        if (
            parts.Length == 2
            && Numeral.TryCount(parts[0], out var number)
            && Numeral.TryCount(parts[1], out var count)
        )
        {
            if (number >= 1 && number <= count && count <= MaxCount)
                return new Shard((int)number, (int)count);
        }

        throw new CompDseException(
            ErrorCode.Usage,
            $"'{text}' is not a shard. Write 1/4 to 4/4 for the four of four, with at most {MaxCount} in all."
        );
    }

    /// <summary>How many of <paramref name="total"/> points belong to this shard.</summary>
    public int ShareOf(int total) => (total + Count - Number) / Count;

    /// <summary>Whether the point with this index, counted from 0, belongs to this shard.</summary>
    public bool Has(long point) => point % Count == Number - 1;

    public override string ToString() => $"{Number}/{Count}";
}
