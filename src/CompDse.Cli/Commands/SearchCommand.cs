using System.CommandLine;

namespace CompDse.Cli;

/// <summary><c>compdse search</c>, whose own options turn the experiment of the what-ifs into a search.</summary>
internal sealed class SearchCommand(Command command)
{
    private const string Description = """
        Search the combinations of what-ifs for the least makespan, or for the Pareto front of several objectives.
        Without any axis, it searches the mappings of processes onto hosts, and of real-time tasks onto cores.
        Example: compdse search Line.model --map '*=main,rt' --cores main=1,2,4 --core-price '*=150' --minimise makespan --minimise cost
        """;

    private readonly Option<string> _evaluations = command.AddSingle(
        "--evaluations",
        "N",
        "The most designs to simulate (default: 1000, unless --time is given)."
    );

    private readonly Option<string> _time = command.AddSingle(
        "--time",
        "TIME",
        "The real time to search for, as in 30s."
    );

    private readonly Option<string> _seed = command.AddSeed();

    private readonly Option<string> _strategy = command.AddSingle(
        "--strategy",
        "NAME",
        "default, exhaustive, random, annealing or nsga2."
    );

    private readonly Option<string[]> _minimise = command.AddRepeatable(
        "--minimise",
        "MEASURE",
        "An objective (default: makespan, or missed-deadlines if only its duration ends a run). Several give a front.",
        "--minimize"
    );

    private readonly Option<string[]> _maximise = command.AddRepeatable(
        "--maximise",
        "MEASURE",
        "An objective of which more is better.",
        "--maximize"
    );

    private readonly Option<string[]> _subjectTo = command.AddRepeatable(
        "--subject-to",
        "LIMIT",
        "Choose only designs within a limit, as in 'cost<=5000'."
    );

    private readonly Option<string[]> _together = command.AddRepeatable(
        "--together",
        "A,B",
        "Processes that share a host."
    );

    private readonly Option<string[]> _apart = command.AddRepeatable(
        "--apart",
        "A,B",
        "Processes that each need another host."
    );

    private readonly Option<string[]> _reach = command.AddRepeatable(
        "--reach",
        "ENDPOINT=HOSTS",
        "The hosts that reach a device (default: those on its subnet)."
    );

    public static Command Create()
    {
        var command = new Command("search", Description);
        var search = new SearchCommand(command);
        return RunCommand.Create(command, isSearch: true, search.AddSearch);
    }

    private static ISearchStrategy FindStrategy(string name)
    {
        var strategy = Array.Find(SearchStrategy.All, known => known.Name == name);
        if (strategy is null)
            throw Spelling.Unknown("strategy", name, SearchStrategy.All.Select(known => known.Name));
        return strategy;
    }

    private static string UsualObjective(Experiment experiment) =>
        experiment.UsualColumn == 0 ? Experiment.MakespanName : TaskMeasures.MissedDeadlines;

    private static IEnumerable<Process> ParseProcesses(string text, Experiment experiment) =>
        text.Split(',').Select(experiment.Base.Workload.Groups.FullNameOf).Select(Process.Named);

    private static Experiment AddReach(Experiment experiment, string text)
    {
        if (text.Split('=', 2) is not [var endpointName, var hostNames])
            throw new CompDseException(ErrorCode.Usage, $"'{text}' names no hosts. Write it as in 10.0.0.9:7=main,rt.");

        var endpoint = Endpoint.Named(endpointName);
        var hosts = hostNames.Split(',').Select(experiment.Base.Platform.Host);
        return experiment.Reach(endpoint, hosts);
    }

    private Experiment AddSearch(ParseResult parsed, Experiment experiment, Measures measures)
    {
        var hasChoices = experiment.Axes.Any(axis => axis.Labels.Length > 1);
        if (!hasChoices)
            experiment = CoreChoices.VaryHostsAndCores(experiment);

        experiment = AddBudgetAndStrategy(parsed, experiment);
        experiment = AddObjectives(parsed, experiment, measures);
        return AddConstraints(parsed, experiment, measures);
    }

    private Experiment AddBudgetAndStrategy(ParseResult parsed, Experiment experiment)
    {
        var evaluations = parsed.Read<int?>(_evaluations, text =>
            RunOptions.Whole(text, 1, Limits.PointsInAnExperiment)
        );
        var time = parsed.Read<Duration?>(_time, text => TextOptions.Time(text));
        var seed = parsed.Seed(_seed);
        var strategy = parsed.Read(_strategy, FindStrategy);
        return experiment.Search(evaluations, time, seed, strategy);
    }

    private Experiment AddObjectives(ParseResult parsed, Experiment experiment, Measures measures)
    {
        experiment = parsed.Fold(_minimise, experiment, Minimise);
        experiment = parsed.Fold(_maximise, experiment, Maximise);
        if (experiment.Plan!.Declared.IsEmpty)
            experiment = Minimise(experiment, UsualObjective(experiment));
        return experiment;

        Experiment Minimise(Experiment current, string text) =>
            current.Optimise(measures.Named(text), isMaximised: false);

        Experiment Maximise(Experiment current, string text) =>
            current.Optimise(measures.Named(text), isMaximised: true);
    }

    private Experiment AddConstraints(ParseResult parsed, Experiment experiment, Measures measures)
    {
        experiment = parsed.Fold(_subjectTo, experiment, (current, text) =>
            measures.ApplyLimit(text, current.SubjectTo)
        );
        experiment = parsed.Fold(_together, experiment, (current, text) =>
            current.KeepTogether(ParseProcesses(text, current))
        );
        experiment = parsed.Fold(_apart, experiment, (current, text) =>
            current.KeepApart(ParseProcesses(text, current))
        );
        return parsed.Fold(_reach, experiment, AddReach);
    }
}
