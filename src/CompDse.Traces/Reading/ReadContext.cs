using System.Diagnostics;

namespace CompDse.Traces;

/// <summary>What the readers of one mode share.</summary>
internal sealed record ReadContext(Findings Findings, ReadProgress Progress)
{
    public Vocabulary Vocabulary { get; } = new();
}

/// <summary>
/// Tells how far a long read has come, once in each interval. A read that is over sooner says nothing.
/// </summary>
internal sealed class ReadProgress(Action<string> say, TimeSpan interval)
{
    private readonly Lock _turn = new();
    private long _last = Stopwatch.GetTimestamp();

    public ReadProgress(Action<string> say)
        : this(say, TimeSpan.FromSeconds(3)) { }

    public static ReadProgress Silent => new(_ => { }, TimeSpan.MaxValue);

    public void Report(string path, long position, long length)
    {
        lock (_turn)
        {
            if (Stopwatch.GetElapsedTime(_last) < interval)
                return;
            _last = Stopwatch.GetTimestamp();
            say(Problem.Printable($"Reading {path}: {100 * position / Math.Max(length, 1)}%"));
        }
    }
}
