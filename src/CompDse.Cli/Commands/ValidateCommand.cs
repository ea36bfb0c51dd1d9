using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

internal static class ValidateCommand
{
    private const int MostChannels = 20;

    private const string Description = """
        Compare a model with a trace: the makespan and the busiest channels' intervals, a replay of the environment's messages
        at their traced times, and the time that each process was blocked for no reason that the model knows.
        With what-ifs, it compares that design with a recording of it.
        Example: compdse validate Line.model traces
        """;

    public static Command Create()
    {
        var command = new Command("validate", Description);
        var whatIfs = new WhatIfs(command);
        var traces = new Argument<string?>("TRACES")
        {
            Description = "A recording of the same work (default: the one that the model came from).",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = Tool.JsonOption();
        command.Add(traces);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var experiment = whatIfs.Read(parsed);
            if (experiment.Base.Workload.Trace is null)
            {
                throw new CompDseException(
                    ErrorCode.NotValidatable,
                    "a UML model has no trace to compare with. Name a model that 'compdse derive' wrote."
                );
            }
            if (
                experiment.Axes.FirstOrDefault(axis =>
                    axis.Labels.Length > 1 && axis.Name != Design.OperationMode.Name
                ) is
                { } axis
            )
            {
                throw new CompDseException(
                    ErrorCode.Usage,
                    $"'{axis.Name}' has several values, but a trace is of one design. Give it one."
                );
            }

            var findings = new Findings();
            var designs = Enumerable.Range(0, experiment.PointCount).Select(experiment.DesignAt).ToList();
            var recorded = parsed.GetValue(traces) is { } folder
                ? ModelDerivation
                    .DeriveUnfitted(folder, findings, new(parsed.InvocationConfiguration.Error.WriteLine))
                    .AsTraced.Workload
                : designs[0].Workload;
            var source = new Location(parsed.GetValue(traces));
            if (!designs.Exists(design => recorded.Modes.Contains(design.Mode)))
            {
                throw new CompDseException(
                    ErrorCode.NotValidatable,
                    $"the traces have no mode '{designs[0].Mode}'. Name their folder after the model's mode.",
                    source
                );
            }

            var validations = new List<Validation>();
            foreach (var design in designs)
            {
                if (!recorded.Modes.Contains(design.Mode))
                {
                    findings.Add(
                        ErrorCode.NotValidatable,
                        source,
                        $"the traces have no mode '{design.Mode}'",
                        "It is not validated."
                    );
                    continue;
                }

                validations.Add(Validation.Of(design, recorded, Measures(design)));
                if (!IsLaidOutAs(design, recorded.Trace!.AsTraced.In(design.Mode)))
                {
                    const string Remedy =
                        "The errors include that difference. Give a recording of this design, or the what-ifs of that one.";
                    findings.Add(
                        ErrorCode.NotValidatable,
                        source,
                        "the recording has other cores or another mapping than the design",
                        Remedy
                    );
                }
            }

            parsed.Warn(findings.Warnings);
            parsed.InvocationConfiguration.Output.WriteLine(
                parsed.GetValue(json)
                    ? ValidationReport.Json(validations)
                    : string.Join(Environment.NewLine, validations).TrimEnd()
            );
        });
        return command;
    }

    private static bool IsLaidOutAs(Design design, Design traced) =>
        design
            .Workload.Processes.Intersect(traced.Workload.Processes)
            .All(process => AreAlike(design.HostOf(process), traced.HostOf(process)));

    private static bool AreAlike(Host? host, Host? other) =>
        UnicodeForm.AreEquivalent(host?.Name, other?.Name)
        && host?.CoreFrequencies.Count == other?.CoreFrequencies.Count;

    private static List<NamedMeasure> Measures(Design design)
    {
        var script = Script.Of(design);
        var busiest = design
            .Workload.Channels.Index()
            .Where(channel => script.MessagesOn(channel.Index) > 1)
            .OrderByDescending(channel => script.MessagesOn(channel.Index))
            .Take(MostChannels)
            .OrderBy(channel => channel.Index);
        var experiment = design.Platform.Hosts.Aggregate(Experiment.From(design), (next, host) =>
            next.Measure($"utilisation of {host}", host.Utilisation)
        );
        return
        [
            .. busiest
                .Aggregate(experiment, (next, channel) =>
                    next.Measure($"interval of {channel.Item}", channel.Item.MeanInterval)
                )
                .Measures,
        ];
    }
}
