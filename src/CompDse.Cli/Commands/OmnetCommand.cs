using System.CommandLine;
using CompDse.Omnet;

namespace CompDse.Cli;

internal static class OmnetCommand
{
    private const string Description = """
        Write an OMNeT++ 6 project with one run for each combination of what-ifs.
        There 'make' builds it, and 'make run' leaves the scalar 'makespan' in results/*.sca.
        Example: compdse omnet Line.model --cores main=1,2,4 -o cores
        """;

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
            var files = OmnetProject.Files(
                "what-ifs",
                experiment,
                new(OmnetProject.Kind, parsed.GetValue(templates) ?? [])
            );
            OutputFolder.Replace(folder, OmnetProject.Kind, files);
            parsed.Warn(experiment.Warnings);
            var runs = 0;
            for (var point = 0; point < experiment.PointCount; point++)
            {
                var design = experiment.DesignAt(point);
                if (design.Queueing is not null && QueueingDesign.OverloadOf(design) is { } overload)
                    parsed.Warn([overload with { Message = $"point {point} gets no run: {overload.Message}" }]);
                else
                    runs += design.Queueing?.Settings.Replications ?? 1;
            }

            parsed.InvocationConfiguration.Output.WriteLine(
                parsed.GetValue(json)
                    ? JsonText.Document(writer => writer.WriteNumber("runs", runs))
                    : $"{folder}: an OMNeT++ project with {Wording.Count(runs, "run")}. Run it there with 'make run'."
            );
        });
        return command;
    }
}
