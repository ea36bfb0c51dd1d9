namespace CompDse;

/// <summary>Reads the values of an experiment's points from the files that its project's run has left.</summary>
internal interface IProjectResults
{
    /// <returns>One value for each of the experiment's columns.</returns>
    object[] ValuesAt(int point, Design design);
}

/// <summary>
/// Runs the OMNeT++ or INET project that the build rendered for an experiment, and reads its results back.
/// </summary>
/// <param name="job">The experiment.</param>
/// <param name="projects">The folder that has a project for each experiment of the study.</param>
/// <param name="jobs">The number of processes to run at once; by default one for each core.</param>
/// <param name="log">Where progress and warnings go.</param>
internal sealed class OmnetRun(ExperimentJob job, string projects, int? jobs, RunLog log)
{
    /// <summary>The file of a project that holds the fingerprint of the experiment that it was rendered from.</summary>
    public const string FingerprintFile = "experiment.txt";

    private readonly Experiment _experiment = job.Experiment;
    private readonly string _folder = Path.Combine(projects, job.FileName);

    /// <summary>Why an experiment cannot have a project, whatever its kind of model, or null if it can.</summary>
    public static string? Obstacle(Experiment experiment)
    {
        if (experiment.Plan is not null)
            return "a search chooses its points as it goes, so it has no OMNeT++ project";

        var acrossModes = experiment.Columns.FirstOrDefault(column => column.Probe.Modes is not null);
        return acrossModes is null ? null : $"'{acrossModes.Name}' names its modes, but an OMNeT++ run is of one";
    }

    /// <returns>The results, or null for an experiment that only the built-in engine can run.</returns>
    public Results? Run()
    {
        if (Obstacle(_experiment) is { } obstacle)
        {
            var message = $"experiment '{job.Name}': {obstacle}. It runs on the built-in engine.";
            log.Warn(new(ErrorCode.NotRendered, message, job.Location));
            return null;
        }

        AxisEffects.RefuseOverrides(_experiment);
        RequireUpToDateProject();
        log.Say($"{job.Name}: building and running {_folder}");
        OtherProgram.MakeRun(_folder, new RunContext(jobs).Threads);

        var files = ResultsOfProject();
        var points = Enumerable.Range(0, _experiment.PointCount).Select(point => ReadPoint(files, point));
        return Results.OfTypicalRun(_experiment, [.. points]);
    }

    /// <summary>The one list of the readers of results, which match the renderers of projects.</summary>
    private IProjectResults ResultsOfProject() =>
        _experiment.Kind switch
        {
            QueueingModelKind => new QueueingScalars(_experiment, _folder),
            FlowModelKind => new InetLatencies(_experiment, _folder, jobs),
            _ => new WorkloadScalars(_experiment, _folder),
        };

    private void RequireUpToDateProject()
    {
        var stamp = Path.Combine(_folder, FingerprintFile);
        if (File.Exists(stamp) && File.ReadAllText(stamp).Trim() == job.Fingerprint)
            return;

        throw new CompDseException(
            ErrorCode.NotRendered,
            "there is no up-to-date OMNeT++ project here. "
                + "Build the study with rendering on, or leave this experiment out with --filter.",
            new(_folder)
        );
    }

    private PointResult ReadPoint(IProjectResults files, int point)
    {
        var choices = _experiment.ChoicesAt(point);
        var design = _experiment.DesignAt(choices);

        // The project has no runs for a point that is overloaded.
        var overload = design.Kind.OverloadOf(design);
        return new(
            _experiment,
            choices,
            overload is null ? files.ValuesAt(point, design) : _experiment.UnstableValues(overload.Problem)
        );
    }
}
