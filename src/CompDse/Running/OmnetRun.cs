using System.Globalization;

namespace CompDse;

/// <summary>Runs the OMNeT++ project that the build rendered for an experiment, and reads its results back.</summary>
internal sealed class OmnetRun(NamedExperiment named, string projects, int? jobs, Action<string> say)
{
    /// <summary>In a project, the fingerprint of the experiment that it was rendered from.</summary>
    public const string FingerprintFile = "experiment.txt";

    /// <summary>
    /// The monitor of a queueing network records this scalar only if too many jobs are left inside for a steady state.
    /// </summary>
    private const string BacklogScalar = "unstableBacklog";

    private readonly Experiment _experiment = named.Experiment;
    private readonly string _folder = Path.Combine(projects, named.FileName);

    /// <summary>Why an experiment cannot have a project, if it cannot.</summary>
    public static string? Obstacle(Experiment experiment) =>
        experiment.Plan is not null ? "a search chooses its points as it goes, so it has no OMNeT++ project"
        : experiment.Columns.FirstOrDefault(column => column.Probe.Modes is not null) is { } across
            ? $"'{across.Name}' names its modes, but an OMNeT++ run is of one"
        : null;

    /// <returns>Null for an experiment that only the built-in engine can run.</returns>
    public Results? Run(Action<Problem> warn)
    {
        if (Obstacle(_experiment) is { } obstacle)
        {
            warn(
                new(
                    ErrorCode.NotRendered,
                    $"experiment '{named.Name}': {obstacle}. It runs on the built-in engine.",
                    named.Location
                )
            );
            return null;
        }

        AxisEffects.RefuseOverrides(_experiment);
        var stamp = Path.Combine(_folder, FingerprintFile);
        if (!File.Exists(stamp) || File.ReadAllText(stamp).Trim() != named.Fingerprint)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                "there is no up-to-date OMNeT++ project here. Build the study with rendering on, or leave this experiment out with --filter.",
                new(_folder)
            );
        }

        say($"{named.Name}: building and running {_folder}");
        OtherProgram.MakeRun(_folder, new RunContext(jobs).Threads);
        return Results.Of(
            _experiment,
            [
                [.. Enumerable.Range(0, _experiment.PointCount).Select(Read)],
            ]
        );
    }

    public static string ModuleOf(Station station) =>
        (station is Centre ? "centre" : "pool") + Identifier.Of(station.Name);

    public static string ModuleOf(JobClass jobs) => "class" + Identifier.Of(jobs.Name);

    /// <summary>
    /// The replications of one point of a queueing network. The scalars of a module are in the order of its figures.
    /// </summary>
    public static Prediction ReadPrediction(Design design, string folder, int point)
    {
        var graph = QueueingDesign.GraphOf(design);
        List<string> modules = ["monitor", .. graph.Stations.Select(ModuleOf), .. graph.Classes.Select(ModuleOf)];
        var replications = new List<double[]>();
        Problem? instability = null;
        for (var replication = 0; replication < design.Queueing!.Settings.Replications; replication++)
        {
            var path = Path.Combine(folder, "results", $"point-{point}-{replication}.sca");
            var scalars = Scalars(path);
            if (scalars[$"Point{point}.monitor"].FirstOrDefault(words => words[2] == BacklogScalar) is { } backlog)
            {
                instability = new(
                    ErrorCode.Overload,
                    $"the network is unstable, or its runs are too short: one ended with {backlog[^1]} jobs inside. Lower the load, or measure more jobs."
                );
            }

            var figures = modules
                .SelectMany(module => scalars[$"Point{point}.{module}"])
                .Where(words => words[2] != BacklogScalar)
                .Select(words =>
                    double.TryParse(words[^1], CultureInfo.InvariantCulture, out var figure) ? figure : double.NaN
                )
                .ToArray();
            replications.Add(figures.Length == graph.FigureCount ? figures : throw Lacking(path));
        }

        return new(design, graph, replications) { Instability = instability };
    }

    // A line is "scalar MODULE NAME VALUE", and a name may hold anything.
    private static ILookup<string, string[]> Scalars(string path) =>
        File.ReadLines(path)
            .Select(line => line.Split(' '))
            .Where(words => words is ["scalar", _, _, _, ..])
            .ToLookup(words => words[1]);

    private static Duration Time(string scalar) =>
        decimal.Parse(scalar, NumberStyles.Float, CultureInfo.InvariantCulture).Seconds;

    private PointResult Read(int point)
    {
        var choices = _experiment.ChoicesAt(point);
        var path = Path.Combine(_folder, "results", $"point-{point}.sca");
        var design = _experiment.DesignAt(choices);
        if (design.Queueing is not null)
            return new(_experiment, choices, PredictedValues(design, point));

        // The monitor records the makespan and then the measures.
        var scalars = Scalars(path);
        var monitor = new Queue<string>(scalars["System.monitor"].Select(words => words[^1]));
        if (monitor.Count != 1 + _experiment.Columns.Count(column => column.Probe.IsObserved))
            throw Lacking(path);

        var makespan = Time(monitor.Dequeue());
        return new(
            _experiment,
            choices,
            [
                .. _experiment.Columns.Select(column =>
                    column.Probe.Kind switch
                    {
                        MeasureKind.Makespan => makespan,
                        MeasureKind.Computed => column.Probe.Compute(design),
                        MeasureKind.Cost => column.Probe.Tariff!.Cost(design),
                        MeasureKind.Energy => column.Probe.Tariff!.Energy(design, makespan, Busy),
                        _ => Figure.Parse(column.Probe.Dimension, monitor.Dequeue()),
                    }
                ),
            ]
        );

        double Busy(HostSpec host, Frequency frequency) =>
            host.Cores.All(core => core == frequency)
                ? (double)
                    design
                        .Workload.Processes.Where(
                            (_, at) => design.Events.ByProcess[at] is not null && design.HostNameOf(at) == host.Name
                        )
                        .Sum(process =>
                            Time(
                                scalars[$"System.process{Identifier.Of(process.Name)}"]
                                    .FirstOrDefault(words => words[2] == "busyTime")
                                    ?[^1]
                                    ?? throw Lacking(path)
                            ).ExactSeconds
                        )
                : throw new CompDseException(
                    ErrorCode.InvalidMeasure,
                    $"OMNeT++ does not record how long each core was busy, which the energy of the unequal cores of '{host.Name}' needs. Use the built-in engine."
                );
    }

    private object[] PredictedValues(Design design, int point)
    {
        // The project has no runs for a point whose arrival rates overload it.
        if (QueueingDesign.OverloadOf(design) is { } overload)
            return Unstable.ValuesOf(_experiment, overload);

        var prediction = ReadPrediction(design, _folder, point);
        return prediction.Instability is { } instability
            ? Unstable.ValuesOf(_experiment, instability)
            : [.. _experiment.Columns.Select(column => prediction.Read(column.Probe))];
    }

    private static CompDseException Lacking(string path) =>
        new(
            ErrorCode.OtherProgram,
            "these results lack a scalar, or have one too many. If you override the templates, have them record what the built-in ones do.",
            new(path)
        );
}
