using System.CommandLine;

namespace CompDse.Cli;

internal static class SearchCommand
{
    private const string Description = """
        Search the combinations of what-ifs for the least makespan, or for the Pareto front of several objectives.
        Without any axis, it searches the mappings of all processes onto all hosts.
        Example: compdse search Line.model --map '*=main,rt' --cores main=1,2,4 --core-price '*=150' --minimise makespan --minimise cost
        """;

    public static Command Create()
    {
        var command = new Command("search", Description);
        var evaluations = command.AddSingle(
            "--evaluations",
            "N",
            "The most designs to simulate (default: 1000, unless --time is given)."
        );
        var time = command.AddSingle("--time", "TIME", "The real time to search for, as in 30s.");
        var seed = command.AddSeed();
        var strategy = command.AddSingle("--strategy", "NAME", "default, exhaustive, random, annealing or nsga2.");
        var minimise = command.AddRepeatable(
            "--minimise",
            "MEASURE",
            "An objective (default: makespan). Several give a front.",
            "--minimize"
        );
        var maximise = command.AddRepeatable(
            "--maximise",
            "MEASURE",
            "An objective of which more is better.",
            "--maximize"
        );
        var subjectTo = command.AddRepeatable(
            "--subject-to",
            "LIMIT",
            "Choose only designs within a limit, as in 'cost<=5000'."
        );
        var together = command.AddRepeatable("--together", "A,B", "Processes that share a host.");
        var apart = command.AddRepeatable("--apart", "A,B", "Processes that each need another host.");
        var reach = command.AddRepeatable(
            "--reach",
            "ENDPOINT=HOSTS",
            "The hosts that reach a device (default: those on its subnet)."
        );
        return RunCommand.Create(command, isSearch: true, (parsed, experiment, measures) =>
        {
            experiment = (
                experiment.Axes.Any(axis => axis.Labels.Length > 1) ? experiment : experiment.VaryMapping()
            ).Search(
                parsed.Read(evaluations, text => (int?)RunOptions.Whole(text, 1, Limits.PointsInAnExperiment)),
                parsed.Read(time, text => (Duration?)TextOptions.Time(text)),
                parsed.Seed(seed),
                parsed.Read(strategy, Strategy)
            );
            experiment = parsed.Fold(minimise, experiment, (next, text) =>
                next.Optimise(measures.Named(text), isMaximised: false)
            );
            experiment = parsed.Fold(maximise, experiment, (next, text) =>
                next.Optimise(measures.Named(text), isMaximised: true)
            );
            experiment = experiment.Plan!.Declared.IsEmpty
                ? experiment.Optimise(measures.Named(Experiment.MakespanName), isMaximised: false)
                : experiment;
            experiment = parsed.Fold(subjectTo, experiment, (next, text) => measures.Limit(text, next.SubjectTo));
            experiment = parsed.Fold(together, experiment, (next, text) =>
                next.KeepTogether(text.Split(',').Select(Process.Named))
            );
            experiment = parsed.Fold(apart, experiment, (next, text) =>
                next.KeepApart(text.Split(',').Select(Process.Named))
            );
            return parsed.Fold(reach, experiment, (next, text) =>
                text.Split('=', 2) is [var device, var hosts]
                    ? next.Reach(Endpoint.Named(device), hosts.Split(',').Select(next.Base.Platform.Host))
                    : throw new CompDseException(
                        ErrorCode.Usage,
                        $"'{text}' names no hosts. Write it as in 10.0.0.9:7=main,rt."
                    )
            );
        });
    }

    private static ISearchStrategy Strategy(string name) =>
        Array.Find(SearchStrategy.All, known => known.Name == name)
        ?? throw Spelling.Unknown("strategy", name, SearchStrategy.All.Select(known => known.Name));
}
