using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary><c>compdse derive</c>, which derives a model from traces and stores it.</summary>
internal static class DeriveCommand
{
    private const string Description = """
        Derive a model (workload, platform, mappings and environment) from traces.
        Example: compdse derive traces -o Line.model
        """;

    public static Command Create()
    {
        var traces = Tool.PathArgument(
            "TRACES",
            "A folder laid out as <mode>/<host>/, each with execution.csv or a CTF trace, "
                + "and status.csv, perf.txt, ftrace text or a kernel CTF trace."
        );
        var output = Tool.OutputOption(
            "MODEL",
            "The folder to write. An earlier model there is replaced; any other file is left alone."
        );
        var json = Tool.JsonOption();
        var command = new Command("derive", Description) { traces, output, json };
        command.SetAction(parsed =>
            Run(parsed, parsed.GetRequiredValue(traces), parsed.GetRequiredValue(output), parsed.GetValue(json))
        );
        return command;
    }

    private static void Run(ParseResult parsed, string traces, string modelFolder, bool asJson)
    {
        var findings = new Findings();
        var model = ModelDerivation.Derive(traces, findings, new(parsed.InvocationConfiguration.Error.WriteLine));
        parsed.Warn(findings.Warnings);

        model.Save(modelFolder);

        var report = asJson ? ModelDescription.Json(model) : $"{modelFolder}: {ModelDescription.Headline(model)}";
        parsed.InvocationConfiguration.Output.WriteLine(report);
    }
}
