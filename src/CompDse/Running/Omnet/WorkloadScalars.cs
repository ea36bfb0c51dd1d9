namespace CompDse;

/// <summary>
/// Reads the results of a workload's OMNeT++ project, which has a run for each replication of each point.
/// </summary>
internal sealed class WorkloadScalars(Experiment experiment, string folder) : IProjectResults
{
    private const string Monitor = "System.monitor";

    private readonly List<Probe> _recorded = [.. RecordedMeasures(experiment).Select(measure => measure.Probe)];
    private readonly bool _isReplicated = IsReplicated(experiment);

    /// <summary>
    /// The measures that the monitor records after the makespan. A margin comes from the values of its measure in all
    /// replications, so a run records that measure in its place.
    /// </summary>
    public static List<NamedMeasure> RecordedMeasures(Experiment experiment)
    {
        var fromRuns = experiment.Measures.Where(measure => IsRecorded(measure.Probe)).ToList();
        var recorded = fromRuns.FindAll(measure => !measure.Probe.IsMargin);
        foreach (var probe in fromRuns.Select(measure => WithoutMargin(measure.Probe)))
        {
            if (!recorded.Exists(measure => measure.Probe == probe))
                recorded.Add(new(probe.Name, probe));
        }

        return recorded;
    }

    /// <summary>Whether any point has several runs. The names of all runs then have their replication.</summary>
    public static bool IsReplicated(Experiment experiment) =>
        Enumerable.Range(0, experiment.PointCount).Any(point => experiment.DesignAt(point).ReplicationCount > 1);

    /// <summary>The name of a run's files.</summary>
    public string RunName(int point, int replication) =>
        _isReplicated ? $"point-{point}-{replication}" : $"point-{point}";

    public object[] ValuesAt(int point, Design design)
    {
        var replications = Enumerable.Range(0, design.ReplicationCount);
        var files = replications.Select(replication => Read(RunName(point, replication))).ToList();
        var bounds = new Lazy<BoundMeasures>(() => new(design));
        return [.. experiment.Columns.Select(column => ReplicatedValue.Of(column.Probe, ValuesOf(column.Probe)))];

        List<object> ValuesOf(Probe probe) =>
            probe.IsBound ? [bounds.Value.Read(probe)] : files.ConvertAll(file => ValueIn(file, probe, design));
    }

    private static bool IsRecorded(Probe probe) =>
        probe.IsObserved || ((probe.IsOfJobs || probe.IsOfDeadlines) && !probe.IsBound);

    private static Probe WithoutMargin(Probe probe) => probe with { IsMargin = false };

    private ScalarFile Read(string runName)
    {
        var file = new ScalarFile(folder, runName);
        return file.Of(Monitor).Count() == 1 + _recorded.Count ? file : throw file.Mismatch();
    }

    private object ValueIn(ScalarFile file, Probe probe, Design design)
    {
        var makespan = Time(file.Of(Monitor).First().Value);
        return probe.Kind switch
        {
            MeasureKind.Makespan => makespan,
            MeasureKind.Computed => probe.Compute(design),
            MeasureKind.Cost => probe.Tariff!.Cost(design),
            MeasureKind.Energy => probe.Tariff!.Energy(design, makespan, (host, frequency) =>
                BusySeconds(file, host, frequency)
            ),
            _ => RecordedValue(file, probe),
        };
    }

    private object RecordedValue(ScalarFile file, Probe probe)
    {
        // A statistic of times that the run never showed is recorded as not a number.
        var text = file.Of(Monitor).ElementAt(1 + _recorded.IndexOf(WithoutMargin(probe))).Value;
        var isMissing = text.EndsWith("nan", StringComparison.OrdinalIgnoreCase);
        return isMissing ? NoValue.None : Figure.Parse(probe.Dimension, text);
    }

    private static Duration Time(string seconds) => (Duration)Figure.Parse(Dimension.Time, seconds);

    /// <summary>The time for which a host's cores of one frequency were busy, summed over the cores.</summary>
    private static double BusySeconds(ScalarFile file, HostSpec host, Frequency frequency)
    {
        var seconds = 0m;
        for (var core = 0; core < host.Cores.Length; core++)
        {
            if (host.Cores[core] != frequency)
                continue;

            var busyTime = file.Find($"System.host{Identifier.Of(host.Name)}", $"busyTimeOfCore{core}");
            seconds += Time(busyTime ?? throw file.Mismatch()).ExactSeconds;
        }

        return (double)seconds;
    }
}
