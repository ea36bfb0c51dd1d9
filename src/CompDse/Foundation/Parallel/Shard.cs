namespace CompDse;

/// <summary>
/// One of several shares of a run: every n-th point of a sweep, or an island of a search. <paramref name="Number"/>
/// counts from 1.
/// </summary>
internal readonly record struct Shard(int Number, int Count)
{
    public const int Most = 10_000;

    public static Shard Whole => new(1, 1);

    public static IEnumerable<Shard> All(int count) =>
        Enumerable.Range(1, count).Select(number => new Shard(number, count));

    public static Shard Parse(string text) =>
        text.Split('/') is [var left, var right]
        && Numeral.TryCount(left, out var number)
        && Numeral.TryCount(right, out var count)
        && number >= 1
        && number <= count
        && count <= Most
            ? new((int)number, (int)count)
            : throw new CompDseException(
                ErrorCode.Usage,
                $"'{text}' is not a shard. Write 1/4 to 4/4 for the four of four, with at most {Most} in all."
            );

    public int ShareOf(int total) => (total + Count - Number) / Count;

    public bool Has(long point) => point % Count == Number - 1;

    public override string ToString() => $"{Number}/{Count}";
}
