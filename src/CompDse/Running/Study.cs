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
        new("--list", null, "List the experiments in place of running them.", (_, _) => { }),
        new("--filter", "NAME", "Only the experiments of this name, in which * stands for any text.", (run, text) =>
            run.Filters.Add(text)
        )
        {
            MayRepeat = true,
        },
        new(
            "--validate",
            null,
            "Compare each model as traced with its trace, in place of running the experiments.",
            (_, _) => { }
        ),
        new("--omnet", null, "Run the OMNeT++ projects in place of the built-in engine.", (_, _) => { }),
        .. RunOptions.Shared,
        RunOptions.Help,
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
    public static IReadOnlyDictionary<string, Experiment> ExperimentsIn(Assembly study) =>
        new OrderedDictionary<string, Experiment>(
            DeclaredExperiment
                .In(study)
                .Select(declared => KeyValuePair.Create(declared.Name, declared.Use(experiment => experiment)))
        );

    internal static int Run(Assembly study, string[] args, TextWriter output, TextWriter errors) =>
        Failure.Guard(errors, () =>
        {
            var options = RunOptions.Parse(args, Options);
            if (options.Has("--help"))
            {
                output.WriteLine(
                    RunOptions.Usage("Runs this study's experiments and prints a table for each.", Options)
                );
                return 0;
            }

            var experiments = Chosen(study, options.Filters)
                .ConvertAll(declared => new NamedExperiment(declared.Use(experiment => experiment), declared));
            if (options.Has("--list") || options.Has("--validate"))
            {
                string[] fitting = [options.Has("--list") ? "--list" : "--validate", "--filter", "--json", "--jobs"];
                if (
                    Options.FirstOrDefault(option => options.Has(option.Name) && !fitting.Contains(option.Name)) is
                    { } idle
                )
                {
                    throw new CompDseException(
                        ErrorCode.Usage,
                        $"{idle.Name} does nothing when no experiment is run. Leave it out."
                    );
                }
                output.WriteLine(
                    options.Has("--list") ? List(experiments, options.Json) : Validate(experiments, options.Json)
                );
                return 0;
            }

            options.Omnet = options.Has("--omnet") ? OmnetFolder(study) : null;
            return new Runner(options, output, errors).Run(experiments);
        });

    private static string OmnetFolder(Assembly study) =>
        study.GetCustomAttributes<AssemblyMetadataAttribute>().FirstOrDefault(note => note.Key == OmnetFolderKey)?.Value
            is { } relative
            ? Path.GetFullPath(relative, AppContext.BaseDirectory)
            : throw new CompDseException(
                ErrorCode.NotRendered,
                "this study was built without OMNeT++ projects. Set CompDseRenderOmnet to true."
            );

    private static List<DeclaredExperiment> Chosen(Assembly study, List<string> filters)
    {
        var all = DeclaredExperiment.In(study);
        if (all.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidExperiment,
                "the study has no experiment. Mark a static method with [Experiment]."
            );
        }

        return
            filters.Find(filter =>
                !all.Exists(declared => FileSystemName.MatchesSimpleExpression(filter, declared.Name))
            )
                is { } idle
            ? throw Spelling.Unknown(
                "experiment",
                idle,
                all.Select(declared => declared.Name),
                "--list shows them all."
            )
            : all.FindAll(declared =>
                filters.Count == 0
                || filters.Exists(filter => FileSystemName.MatchesSimpleExpression(filter, declared.Name))
            );
    }

    private static string List(List<NamedExperiment> experiments, bool asJson)
    {
        var rows = experiments.ConvertAll(each =>
            (
                Name: each.Name!,
                Kind: each.Experiment.Plan is null ? "sweep" : "search",
                Size: each.Use(experiment => experiment.Size)
            )
        );
        return asJson ? JsonText.Document(json => json.WriteObjects("experiments", rows, row =>
                {
                    json.WriteString("name", row.Name);
                    json.WriteString("kind", row.Kind);
                })) : new TextTable().Text("experiment", rows.Select(row => row.Name)).Text("kind", rows.Select(row => row.Kind)).Figures("designs", rows.Select(row => Wording.Vast(row.Size))).ToString().TrimEnd();
    }

    private static string Validate(List<NamedExperiment> experiments, bool asJson) =>
        StudyValidation.Of(experiments.Select(each => each.Experiment)) switch
        {
            [] => throw new CompDseException(
                ErrorCode.NotValidatable,
                "no experiment uses a derived model, so there is no trace to compare with."
            ),
            var validations => asJson
                ? ValidationReport.Json(validations)
                : string.Join(Environment.NewLine, validations),
        };
}
