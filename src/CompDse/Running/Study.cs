using System.IO.Enumeration;
using System.Reflection;

namespace CompDse;

/// <summary>
/// The program of a study project. A project without a <c>Main</c> of its own gets one that calls this.
/// </summary>
public static class Study
{
    /// <summary>The key under which the build notes in the assembly where it renders the OMNeT++ projects.</summary>
    private const string OmnetFolderKey = "CompDseOmnetDirectory";

    private static readonly RunOption[] Options =
    [
        new("--list", null, "List the experiments in place of running them."),
        new("--filter", "NAME", "Only the experiments of this name, in which * stands for any text.")
        {
            MayRepeat = true,
        },
        new("--validate", null, "Compare each model as traced with its trace, in place of running the experiments."),
        new("--omnet", null, "Run the OMNeT++ projects in place of the built-in engine."),
        .. RunOptions.Shared,
        StudyCommandLine.Help,
    ];

    /// <summary>Runs the program's <c>[Experiment]</c> methods and prints their results.</summary>
    /// <param name="args">The command line.</param>
    /// <returns>
    /// The exit code: 0, 1 if a requirement or the comparison with a baseline failed, or 2 for bad input.
    /// </returns>
    public static int Run(string[] args) => Run(Assembly.GetEntryAssembly()!, args, Console.Out, Console.Error);

    /// <summary>
    /// The experiments that an assembly's <c>[Experiment]</c> methods declare, by name and in the order of their
    /// source.
    /// </summary>
    public static IReadOnlyDictionary<string, Experiment> ExperimentsIn(Assembly study)
    {
        var experiments = new OrderedDictionary<string, Experiment>();
        foreach (var declared in DeclaredExperiment.In(study))
            experiments.Add(declared.Name, declared.Create());
        return experiments;
    }

    internal static int Run(Assembly study, string[] args, TextWriter output, TextWriter errors) =>
        Failure.Guard(errors, () => Run(study, StudyCommandLine.Parse(args, Options), output, errors));

    private static int Run(Assembly study, RunOptions options, TextWriter output, TextWriter errors)
    {
        if (options.Has("--help"))
        {
            output.WriteLine(
                StudyCommandLine.Usage("Runs this study's experiments and prints a table for each.", Options)
            );
            return 0;
        }

        var chosen = ChosenExperiments(study, options.Filters);
        var jobs = chosen.ConvertAll(declared => new ExperimentJob(declared.Create(), options, declared));
        if (options.Has("--list"))
        {
            RefuseOptionsForRunning(options, instead: "--list");
            output.WriteLine(List(jobs, options.Json));
            return 0;
        }

        if (options.Has("--validate"))
        {
            RefuseOptionsForRunning(options, instead: "--validate");
            output.WriteLine(Validate(jobs, options.Json));
            return 0;
        }

        options.Omnet = options.Has("--omnet") ? OmnetFolder(study) : null;
        return new Runner(options, output, errors).Run(jobs);
    }

    private static void RefuseOptionsForRunning(RunOptions options, string instead)
    {
        string[] allowed = [instead, "--filter", "--json", "--jobs"];
        var idle = Array.Find(Options, option => options.Has(option.Name) && !allowed.Contains(option.Name));
        if (idle is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{idle.Name} does nothing when no experiment is run. Leave it out."
            );
        }
    }

    private static string OmnetFolder(Assembly study)
    {
        var note = study
            .GetCustomAttributes<AssemblyMetadataAttribute>()
            .FirstOrDefault(note => note.Key == OmnetFolderKey);
        if (note?.Value is null)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                "this study was built without OMNeT++ projects. Set CompDseRenderOmnet to true."
            );
        }

        return Path.GetFullPath(note.Value, AppContext.BaseDirectory);
    }

    private static List<DeclaredExperiment> ChosenExperiments(Assembly study, List<string> filters)
    {
        var all = DeclaredExperiment.In(study);
        if (all.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidExperiment,
                "the study has no experiment. Mark a static method with [Experiment]."
            );
        }
        if (filters.Count == 0)
            return all;

        var unmatched = filters.Find(filter => !all.Exists(declared => Matches(filter, declared)));
        if (unmatched is not null)
        {
            throw Spelling.Unknown(
                "experiment",
                unmatched,
                all.Select(declared => declared.Name),
                "--list shows them all."
            );
        }
        return all.FindAll(declared => filters.Exists(filter => Matches(filter, declared)));

        static bool Matches(string filter, DeclaredExperiment declared) =>
            FileSystemName.MatchesSimpleExpression(filter, declared.Name);
    }

    private static string List(List<ExperimentJob> jobs, bool asJson)
    {
        var sizes = jobs.ConvertAll(job => job.Guard(() => job.Experiment.Size));
        if (asJson)
        {
            return JsonText.Document(json => json.WriteObjects("experiments", jobs, job =>
                {
                    json.WriteString("name", job.Name);
                    json.WriteString("kind", KindOf(job));
                }));
        }

        var table = new TextTable()
            .Text("experiment", jobs.Select(job => job.Name!))
            .Text("kind", jobs.Select(KindOf))
            .Figures("designs", sizes.Select(Wording.LargeCount));
        return table.ToString().TrimEnd();

        static string KindOf(ExperimentJob job) => job.Experiment.Plan is null ? "sweep" : "search";
    }

    private static string Validate(List<ExperimentJob> jobs, bool asJson)
    {
        var validations = StudyValidation.Of(jobs.Select(job => job.Experiment));
        if (validations.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.NotValidatable,
                "no experiment uses a derived model, so there is no trace to compare with."
            );
        }

        return asJson ? ValidationReport.Json(validations) : string.Join(Environment.NewLine, validations);
    }
}
