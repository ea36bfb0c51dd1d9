using System.Globalization;
using System.Reflection;
using CompDse.Experiments;
using CompDse.Reporting;

namespace CompDse;

/// <summary>The program of a study project. A project without a <c>Main</c> of its own gets one that calls this.</summary>
public static class Study
{
    private const string Usage = """
        Runs this study's experiments on the built-in engine and prints a table for each.

        Options:
          --jobs N    The number of threads (default: one for each core).
          --json      Print exact results as JSON in place of the tables.
          --validate  Compare each model as traced with its trace, in place of running the experiments.
          -h, --help  Show this text.
        """;

    /// <summary>Runs the program's <c>[Experiment]</c> methods and prints their results.</summary>
    /// <param name="args">The command line.</param>
    /// <returns>The exit code: 0, or 2 for bad input.</returns>
    public static int Run(string[] args) => Run(Assembly.GetEntryAssembly()!, args, Console.Out, Console.Error);

    internal static int Run(Assembly study, string[] args, TextWriter output, TextWriter errors) => Failure.Guard(errors, () =>
    {
        if (args.Any(arg => arg is "-h" or "--help"))
        {
            output.WriteLine(Usage);
            return 0;
        }

        var (jobs, json, validate) = ReadOptions(new(args));
        var experiments = DeclaredExperiment.In(study);
        if (experiments.Count == 0)
            throw new CompDseException(ErrorCode.InvalidExperiment, "the study has no experiment. Mark a static method with [Experiment].");

        if (validate)
        {
            var validations = Validations(experiments.ConvertAll(declared => declared.Use(experiment => experiment)));
            output.WriteLine(json ? ValidationReport.Json(validations) : string.Join(Environment.NewLine, validations));
            return 0;
        }

        var done = new List<(string Name, Results Results)>();
        foreach (var declared in experiments)
        {
            done.Add((declared.Name, declared.Use(experiment => experiment.Run(jobs))));
            foreach (var warning in done[^1].Results.Problems)
                errors.WriteLine((warning with { Location = declared.Location }).AsWarning());
            if (!json)
                output.WriteLine($"{declared.Name}{Environment.NewLine}{done[^1].Results}");
        }

        if (json)
            output.WriteLine(ResultJson.Format(done));
        return 0;
    });

    // Every mode of every derived workload, with those of its experiments' measures that make sense for the traced design.
    private static List<Validation> Validations(List<Experiment> experiments)
    {
        var byWorkload = experiments.GroupBy(experiment => experiment.DesignAt(0).Workload).Where(group => group.Key.Trace is not null).ToList();
        if (byWorkload.Count == 0)
            throw new CompDseException(ErrorCode.NotValidatable, "no experiment uses a derived model, so there is no trace to compare with.");

        return [.. from same in byWorkload
                   from mode in same.Key.Modes
                   let design = same.Key.Trace!.AsTraced.In(mode)
                   let measures = same.SelectMany(experiment => experiment.Measures).DistinctBy(measure => measure.Probe)
                       .Where(measure => Fits(design, measure))
                   select Validation.Of(design, same.Key, [.. measures])];
    }

    private static bool Fits(Design design, NamedMeasure measure)
    {
        try
        {
            new Simulator().Check(design, [measure.Probe]);
            return true;
        }
        catch (CompDseException e) when (e.Problem.Code is ErrorCode.InvalidMeasure or ErrorCode.UnknownName)
        {
            return false;
        }
    }

    private static (int? Jobs, bool Json, bool Validate) ReadOptions(Queue<string> args)
    {
        var (jobs, json, validate) = (default(int?), false, false);
        while (args.TryDequeue(out var option))
        {
            if (option == "--json")
                json = true;
            else if (option == "--validate")
                validate = true;
            else if (option != "--jobs")
                throw Spelling.Unknown("option", option, ["--jobs", "--json", "--validate", "--help"]);
            else if (args.TryDequeue(out var value) && int.TryParse(value, CultureInfo.InvariantCulture, out var count) && count > 0)
                jobs = count;
            else
                throw new CompDseException(ErrorCode.Usage, "--jobs needs a number of threads. Write it as in --jobs 4.");
        }

        return (jobs, json, validate);
    }
}
