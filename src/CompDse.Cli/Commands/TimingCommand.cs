using System.CommandLine;

namespace CompDse.Cli;

/// <summary><c>compdse timing</c>, which gives the response times, deadlines and chains of one design.</summary>
internal static class TimingCommand
{
    private const string Description = """
        Simulate one design, and print each task's response times beside its bound and its deadline,
        and each chain's reaction time and data age. A model with several modes needs --mode.
        Example: compdse timing Brake.model --duration 10s --clock ecu=140MHz --require proven --report timing.html
                 compdse timing Line.model --chain wafer=overlay,scan,sequencer
        """;

    public static Command Create()
    {
        var command = new Command("timing", Description);
        var whatIfs = new WhatIfs(command, takesUml: false);
        var chainOption = new ChainOption(command);
        var runOptions = new RunOptionSet(command, TimingJob.Options);
        command.SetAction(parsed =>
        {
            var options = runOptions.Read(parsed);
            var experiment = whatIfs.Read(parsed);
            RequireOneDesign(experiment);

            var design = experiment.DesignAt(point: 0);
            foreach (var chain in chainOption.Read(parsed, design.Workload))
            {
                design.TaskGraph.PathOf(chain.Spec).Checked();
                foreach (var probe in ChainOption.MeasuresOf(chain))
                    experiment = experiment.Taking(probe);
            }

            return parsed.Run(new TimingJob(experiment, options), options);
        });
        return command;
    }

    private static void RequireOneDesign(Experiment experiment)
    {
        if (experiment.Axes.FirstOrDefault(axis => axis.Labels.Length > 1) is not { } varied)
            return;

        if (varied.Name == Design.OperationMode.Name)
        {
            var modes = string.Join(", ", varied.Labels.Select(mode => $"'{mode}'"));
            throw new CompDseException(
                ErrorCode.Usage,
                $"this command is about one mode, but there are {modes}. Choose one with --mode."
            );
        }

        throw new CompDseException(
            ErrorCode.Usage,
            $"'{varied.Name}' has several values, but this command is about one design. "
                + "Give it one, or use 'compdse simulate'."
        );
    }
}
