using System.Diagnostics;

namespace CompDse;

/// <summary>
/// Says how far a long run has come and how long it still needs. A run that is over within the interval says nothing.
/// </summary>
internal sealed class Progress(Action<string> say, TimeSpan interval)
{
    private readonly Lock _turn = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private TimeSpan _said,
        _allowed = TimeSpan.MaxValue;
    private string _unit = "point";
    private int? _total;
    private int _done,
        _recalled;

    /// <summary>The run ends at that many points or after that time, whichever comes first.</summary>
    public void Expect(int? points, TimeSpan? time = null, string unit = "point")
    {
        _total = points;
        _allowed = time ?? TimeSpan.MaxValue;
        _unit = unit;
    }

    /// <param name="isRecalled">Whether the point came from a checkpoint, and so says nothing of the speed.</param>
    /// <param name="points">How many there are.</param>
    public void Advance(bool isRecalled, int points = 1)
    {
        lock (_turn)
        {
            _done = _done + points;
            _recalled = _recalled + (isRecalled ? points : 0);
            var now = Stopwatch.GetElapsedTime(_start);

            // The lines get rarer, so that a night's run does not flood a log.
            if (isRecalled || points == 0 || now - _said < interval + (interval > TimeSpan.Zero ? now / 20 : default))
                return;

            _said = now;
            var left = Math.Min(
                (_allowed - now).TotalSeconds,
                (_total - _done) * now.TotalSeconds / (_done - _recalled) ?? double.MaxValue
            );
            say(
                $"{(_total is { } total ? $"{Wording.Number(_done)} of {Wording.Count(total, _unit)}" : Wording.Count(_done, _unit))}, {Spelt(left)} left"
            );
        }
    }

    private static string Spelt(double seconds) =>
        (long)Math.Ceiling(Math.Max(seconds, 0)) switch
        {
            < 90 and var few => $"{few} s",
            < 5400 and var some => $"{(some + 30) / 60} min",
            var many => $"{many / 3600} h {many / 60 % 60} min",
        };
}
