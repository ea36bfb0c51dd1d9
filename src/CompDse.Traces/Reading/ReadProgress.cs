using System.Diagnostics;

namespace CompDse.Traces;

/// <summary>
/// Tells how far a long read has come, once in each interval. A read that is over sooner says nothing.
/// </summary>
internal sealed class ReadProgress(Action<string> say, TimeSpan interval)
{
    private static readonly TimeSpan UsualInterval = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private long _lastReport = Stopwatch.GetTimestamp();

    public ReadProgress(Action<string> say)
        : this(say, UsualInterval) { }

    public static ReadProgress Silent => new(_ => { }, TimeSpan.MaxValue);

    /// <summary>A progress that says the same with other spellings of its paths.</summary>
    public ReadProgress Naming(Func<string, string> respell) => new(line => say(respell(line)), interval);

    public void Report(string path, long position, long length)
    {
        lock (_lock)
        {
            if (Stopwatch.GetElapsedTime(_lastReport) < interval)
                return;

            _lastReport = Stopwatch.GetTimestamp();
            var percent = 100 * position / Math.Max(length, 1);
            say(Problem.Printable($"Reading {path}: {percent}%"));
        }
    }
}
