using System.Globalization;

namespace CompDse;

/// <summary>
/// Reads the results of a queueing network's OMNeT++ project, which has one run for each replication of each point.
/// </summary>
internal sealed class QueueingScalars(Experiment experiment, string folder) : IProjectResults
{
    /// <summary>The monitor records this scalar only if too many jobs are left inside for a steady state.</summary>
    private const string BacklogScalar = "unstableBacklog";

    public static string ModuleOf(Station station) =>
        (station is Centre ? "centre" : "pool") + Identifier.Of(station.Name);

    public static string ModuleOf(JobClass jobs) => "class" + Identifier.Of(jobs.Name);

    public object[] ValuesAt(int point, Design design)
    {
        var prediction = PredictionAt(point, design);
        if (prediction.Instability is { } instability)
            return experiment.UnstableValues(instability);
        return [.. experiment.Columns.Select(column => prediction.Read(column.Probe))];
    }

    public Prediction PredictionAt(int point, Design design)
    {
        var graph = QueueingDesign.GraphOf(design);
        Problem? instability = null;
        var replications = ReplicationSet.Run(design, ReadReplication);
        return new(design, graph, replications) { Instability = instability };

        double[] ReadReplication(int replication)
        {
            var file = new ScalarFile(folder, $"point-{point}-{replication}");
            if (file.Find($"Point{point}.monitor", BacklogScalar) is { } backlog)
                instability = Unstable(backlog);
            return FiguresIn(file, $"Point{point}", graph);
        }
    }

    /// <summary>The modules record their scalars in the order of the network's figures.</summary>
    private static double[] FiguresIn(ScalarFile file, string network, StepGraph graph)
    {
        List<string> modules = ["monitor", .. graph.Stations.Select(ModuleOf), .. graph.Classes.Select(ModuleOf)];
        var scalars = modules
            .SelectMany(module => file.Of($"{network}.{module}"))
            .Where(scalar => scalar.Name != BacklogScalar);
        double[] figures = [.. scalars.Select(scalar => NumberOrNaN(scalar.Value))];
        if (figures.Length != graph.FigureCount)
            throw file.Mismatch();
        return figures;
    }

    private static double NumberOrNaN(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static Problem Unstable(string backlog) =>
        new(
            ErrorCode.Overload,
            $"the network is unstable, or its runs are too short: one ended with {backlog} jobs inside. "
                + "Lower the load, or measure more jobs."
        );
}
