using System.Diagnostics;

namespace CompDse;

/// <summary>
/// Reports how far a long run has come and how long it still needs. A run that ends within the interval reports
/// nothing.
/// </summary>
/// <param name="say">Prints one line.</param>
/// <param name="interval">The shortest time between two lines.</param>
internal sealed class Progress(Action<string> say, TimeSpan interval)
{
    /// <summary>
    /// The interval grows by the elapsed time divided by this, so that a night's run does not flood a log.
    /// </summary>
    private const int IntervalGrowthDivisor = 20;

    private readonly Lock _lock = new();
    private readonly long _startTimestamp = Stopwatch.GetTimestamp();
    private TimeSpan _elapsedAtLastReport;
    private TimeSpan _timeLimit = TimeSpan.MaxValue;
    private string _unit = "point";
    private int? _totalPoints;
    private int _donePoints;
    private int _restoredPoints;

    /// <summary>Declares that the run ends at that many points or after that time, whichever comes first.</summary>
    public void Expect(int? points, TimeSpan? time = null, string unit = "point")
    {
        _totalPoints = points;
        _timeLimit = time ?? TimeSpan.MaxValue;
        _unit = unit;
    }

    /// <summary>Counts finished points, and prints a line if one is due. Any thread may call this.</summary>
    /// <param name="isRecalled">Whether the points came from a checkpoint, and so say nothing of the speed.</param>
    /// <param name="points">The number of finished points.</param>
    public void Advance(bool isRecalled, int points = 1)
    {
        lock (_lock)
        {
            _donePoints += points;
            if (isRecalled)
            {
                _restoredPoints += points;
                return;
            }

            var elapsed = Stopwatch.GetElapsedTime(_startTimestamp);
            if (points == 0 || !IsReportDue(elapsed))
                return;

            _elapsedAtLastReport = elapsed;
            say($"{FormatDonePoints()}, {FormatTime(EstimateSecondsLeft(elapsed))} left");
        }
    }

    private static string FormatTime(double exactSeconds)
    {
        var seconds = (long)Math.Ceiling(Math.Max(exactSeconds, 0));
        if (seconds < 90)
            return $"{seconds} s";
        if (seconds < 90 * 60)
            return $"{(seconds + 30) / 60} min";
        return $"{seconds / 3600} h {seconds / 60 % 60} min";
    }

    private bool IsReportDue(TimeSpan elapsed)
    {
        var growth = interval > TimeSpan.Zero ? elapsed / IntervalGrowthDivisor : TimeSpan.Zero;
        return elapsed - _elapsedAtLastReport >= interval + growth;
    }

    private double EstimateSecondsLeft(TimeSpan elapsed)
    {
        var untilTimeLimit = (_timeLimit - elapsed).TotalSeconds;
        if (_totalPoints is not { } total)
            return untilTimeLimit;

        var evaluatedPoints = _donePoints - _restoredPoints;
        var untilLastPoint = (total - _donePoints) * elapsed.TotalSeconds / evaluatedPoints;
        return Math.Min(untilTimeLimit, untilLastPoint);
    }

    private string FormatDonePoints()
    {
        if (_totalPoints is not { } total)
            return Wording.Count(_donePoints, _unit);

        return $"{Wording.Number(_donePoints)} of {Wording.Count(total, _unit)}";
    }
}
