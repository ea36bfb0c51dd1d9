namespace CompDse;

/// <summary>
/// Measures a replication of a queueing network, and decides when its warm-up and the replication itself end. Times are
/// in picoseconds.
/// </summary>
internal sealed class QueueingMonitor(StepGraph graph, RunSettings settings, StationState[] stations)
{
    private const double PicosecondsPerSecond = 1e12;

    // A replication counts as steady if it ends with at most this many open jobs in the network, plus one job for so
    // many measured jobs.
    private const int ToleratedOpenJobs = 500;
    private const int MeasuredJobsPerToleratedJob = 50;

    private readonly bool _terminates = graph.Terminates;
    private readonly ClassTotals[] _totalsByClass = new ClassTotals[graph.Classes.Count];

    /// <summary>The number of counted jobs that have yet to end, including those of the warm-up.</summary>
    private long _jobsLeft;

    /// <summary>The number of jobs of open classes that have arrived and have not ended.</summary>
    private long _openJobs;

    private long _measuringSince;

    public bool IsFinished => _jobsLeft <= 0;

    public void Reset()
    {
        _openJobs = 0;
        _jobsLeft = _terminates
            ? graph.Classes.Count(jobClass => jobClass.Source == JobSource.Once)
            : settings.WarmUp(graph) + (long)settings.Jobs;
        BeginMeasuring(now: 0);
    }

    public void CountOpenArrival() => _openJobs++;

    public void CountEnd(int jobClass, JobSource source, long startTime, long now)
    {
        ref var totals = ref _totalsByClass[jobClass];
        totals.EndedJobs++;
        totals.ResponseTime += now - startTime;
        if (source == JobSource.Open)
            _openJobs--;

        // A terminating run ends with its single jobs. Any other run ends after a number of jobs that came from
        // sources.
        var isCounted = _terminates ? source == JobSource.Once : source != JobSource.None;
        if (!isCounted)
            return;

        _jobsLeft--;
        var endsWarmUp = !_terminates && _jobsLeft == settings.Jobs;
        if (endsWarmUp)
            BeginMeasuring(now);
    }

    /// <summary>Refuses a run towards a steady state whose measured jobs all ended in one instant.</summary>
    public void CheckThatTimePassed(long endTime)
    {
        if (!_terminates && endTime == _measuringSince)
            throw QueueingProblems.NoTimePassed();
    }

    /// <summary>
    /// Gives the problem if so many open jobs are left that their number cannot be steady, or else null.
    /// </summary>
    public Problem? FindInstability()
    {
        var toleratedJobs = ToleratedOpenJobs + (settings.Jobs / MeasuredJobsPerToleratedJob);
        if (_terminates || _openJobs <= toleratedJobs)
            return null;

        return QueueingProblems.NoSteadyState(stations, _openJobs);
    }

    /// <summary>The replication's figures, in the order that <see cref="StepGraph.FigureOf"/> gives them.</summary>
    public double[] Figures(long endTime)
    {
        var makespan = endTime - _measuringSince;
        var figures = new List<double>(graph.FigureCount) { makespan / PicosecondsPerSecond };

        // A terminating run may take no time at all.
        var measuredTime = (double)Math.Max(1, makespan);
        foreach (var station in stations)
        {
            station.MeasureUntil(endTime);
            figures.Add(station.Utilisation(measuredTime));
            figures.Add(station.Population(measuredTime));
        }

        foreach (var totals in _totalsByClass)
        {
            // The mean is NaN if no job of the class has ended, and such a figure is left out of the estimate.
            var meanResponseSeconds = totals.ResponseTime / totals.EndedJobs / PicosecondsPerSecond;
            var jobsPerSecond = totals.EndedJobs / (measuredTime / PicosecondsPerSecond);
            figures.Add(meanResponseSeconds);
            figures.Add(jobsPerSecond);
        }

        return [.. figures];
    }

    private void BeginMeasuring(long now)
    {
        _measuringSince = now;
        Array.Clear(_totalsByClass);
        foreach (var station in stations)
            station.BeginMeasuring(now);
    }

    /// <summary>The sums over the jobs of one class that have ended since measuring began.</summary>
    private struct ClassTotals
    {
        public long EndedJobs;
        public double ResponseTime;
    }
}
