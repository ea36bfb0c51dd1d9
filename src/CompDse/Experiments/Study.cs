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

        var (jobs, json) = ReadOptions(new(args));
        var experiments = DeclaredExperiment.In(study);
        if (experiments.Count == 0)
            throw new CompDseException(ErrorCode.InvalidExperiment, "the study has no experiment. Mark a static method with [Experiment].");

        var results = experiments.Select(declared => (declared.Name, Results: declared.Use(experiment => experiment.Run(jobs))));
        if (json)
        {
            output.WriteLine(ResultJson.Format([.. results]));
            return 0;
        }

        foreach (var (name, result) in results)
            output.WriteLine($"{name}{Environment.NewLine}{result}");
        return 0;
    });

    private static (int? Jobs, bool Json) ReadOptions(Queue<string> args)
    {
        var (jobs, json) = (default(int?), false);
        while (args.TryDequeue(out var option))
        {
            if (option == "--json")
                json = true;
            else if (option != "--jobs")
                throw Spelling.Unknown("option", option, ["--jobs", "--json", "--help"]);
            else if (args.TryDequeue(out var value) && int.TryParse(value, CultureInfo.InvariantCulture, out var count) && count > 0)
                jobs = count;
            else
                throw new CompDseException(ErrorCode.Usage, "--jobs needs a number of threads. Write it as in --jobs 4.");
        }

        return (jobs, json);
    }
}
