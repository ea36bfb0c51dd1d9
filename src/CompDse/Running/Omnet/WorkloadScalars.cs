namespace CompDse;

/// <summary>Reads the results of a workload's OMNeT++ project, which has one run for each point.</summary>
internal sealed class WorkloadScalars(Experiment experiment, string folder) : IProjectResults
{
    public object[] ValuesAt(int point, Design design)
    {
        // The monitor records the makespan and then the measures.
        var file = new ScalarFile(folder, $"point-{point}");
        var recorded = new Queue<string>(file.Of("System.monitor").Select(scalar => scalar.Value));
        if (recorded.Count != 1 + experiment.Columns.Count(column => column.Probe.IsObserved))
            throw file.Mismatch();

        var makespan = Time(recorded.Dequeue());
        return [.. experiment.Columns.Select(column => ValueOf(column.Probe))];

        object ValueOf(Probe probe) =>
            probe.Kind switch
            {
                MeasureKind.Makespan => makespan,
                MeasureKind.Computed => probe.Compute(design),
                MeasureKind.Cost => probe.Tariff!.Cost(design),
                MeasureKind.Energy => probe.Tariff!.Energy(design, makespan, (host, frequency) =>
                    BusySeconds(file, design, host, frequency)
                ),
                _ => Figure.Parse(probe.Dimension, recorded.Dequeue()),
            };
    }

    private static Duration Time(string seconds) => (Duration)Figure.Parse(Dimension.Time, seconds);

    /// <summary>The time for which a host's cores of one frequency were busy, summed over the cores.</summary>
    private static double BusySeconds(ScalarFile file, Design design, HostSpec host, Frequency frequency)
    {
        if (host.Cores.Any(core => core != frequency))
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                "OMNeT++ does not record how long each core was busy, "
                    + $"which the energy of the unequal cores of '{host.Name}' needs. Use the built-in engine."
            );
        }

        var seconds = 0m;
        foreach (var (index, process) in design.Workload.Processes.Index())
        {
            var takesPart = design.Events.ByProcess[index] is not null;
            if (!takesPart || design.HostNameOf(index) != host.Name)
                continue;

            var busyTime = file.Find($"System.process{Identifier.Of(process.Name)}", "busyTime")
                ?? throw file.Mismatch();
            seconds += Time(busyTime).ExactSeconds;
        }

        return (double)seconds;
    }
}
