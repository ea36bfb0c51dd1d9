using System.CommandLine;
using CompDse.Omnet;

namespace CompDse.Cli;

/// <summary><c>compdse omnet</c>, which writes the what-ifs of a command line as an OMNeT++ project.</summary>
internal static class OmnetCommand
{
    private const string Description = """
        Write an OMNeT++ 6 project with one run for each combination of what-ifs.
        There 'make' builds it, and 'make run' leaves the scalar 'makespan' in results/*.sca.
        Example: compdse omnet Line.model --cores main=1,2,4 -o cores
        """;

    private static readonly Problem TypicalRunAlone = new(
        ErrorCode.IncompleteRange,
        "the project simulates the model's typical run alone, so its values differ from the medians of 'compdse simulate'."
    );

    public static Command Create()
    {
        var command = new Command("omnet", Description);
        var whatIfs = new WhatIfs(command);
        var output = Tool.OutputOption(
            "DIR",
            "The folder to write. An earlier project there is replaced; any other file is left alone."
        );
        var templates = new Option<string[]>("--templates")
        {
            Description = "A folder of Scriban templates that override the built-in ones.",
            HelpName = "DIR",
        };
        var json = Tool.JsonOption();
        command.Add(output);
        command.Add(templates);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var experiment = whatIfs.Read(parsed);
            var folder = parsed.GetRequiredValue(output);
            var templateSet = new TemplateSet(OmnetProject.Kind, parsed.GetValue(templates) ?? []);
            OutputFolder.Replace(folder, OmnetProject.Kind, OmnetProject.Files("what-ifs", experiment, templateSet));
            parsed.Warn(experiment.Warnings);
            if (experiment.Base.Workload.Trace is { OtherRuns.Count: > 0 })
                parsed.Warn([TypicalRunAlone]);

            var runs = CountRuns(experiment, parsed);
            if (parsed.GetValue(json))
                parsed.Print(JsonText.Document(writer => writer.WriteNumber("runs", runs)));
            else
            {
                parsed.Print(
                    $"{folder}: an OMNeT++ project with {Wording.Count(runs, "run")}. Run it there with 'make run'."
                );
            }
        });
        return command;
    }

    /// <summary>Counts the runs of the project, and warns of each point that gets none.</summary>
    private static int CountRuns(Experiment experiment, ParseResult parsed)
    {
        var runs = 0;
        for (var point = 0; point < experiment.PointCount; point++)
        {
            var design = experiment.DesignAt(point);
            if (design.Kind.OverloadOf(design)?.Problem is { } overload)
                parsed.Warn([overload with { Message = $"point {point} gets no run: {overload.Message}" }]);
            else
                runs += design.ReplicationCount;
        }

        return runs;
    }
}
