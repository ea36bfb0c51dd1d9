using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary><c>compdse derive</c>, which derives a model from traces and stores it.</summary>
internal static class DeriveCommand
{
    private const string Description = """
        Derive a model (workload, platform, mappings and environment) from traces, or from an Amalthea model.
        Example: compdse derive traces -o Line.model
        """;

    public static Command Create()
    {
        var source = Tool.PathArgument("SOURCE", DerivationOptionSet.Sources);
        var output = Tool.OutputOption(
            "MODEL",
            "The folder to write. An earlier model there is replaced; any other file is left alone."
        );
        var json = Tool.JsonOption();
        var command = new Command("derive", Description) { source, output, json };
        var options = new DerivationOptionSet(command);
        command.SetAction(parsed =>
        {
            var model = Derive(parsed, parsed.GetRequiredValue(source), options.Read(parsed));
            Save(parsed, model, parsed.GetRequiredValue(output), parsed.GetValue(json));
        });
        return command;
    }

    private static Model Derive(ParseResult parsed, string source, DerivationOptions options)
    {
        var findings = new Findings();
        var model = ModelDerivation.Derive(source, findings, parsed.Progress(), options);
        parsed.Warn(findings.Warnings);
        return model;
    }

    private static void Save(ParseResult parsed, Model model, string modelFolder, bool asJson)
    {
        model.Save(modelFolder);

        var report = asJson ? ModelDescription.Json(model) : $"{modelFolder}: {ModelDescription.Headline(model)}";
        parsed.InvocationConfiguration.Output.WriteLine(report);
    }
}
