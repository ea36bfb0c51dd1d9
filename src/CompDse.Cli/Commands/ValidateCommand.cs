using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary>The command <c>compdse validate</c>, which compares a model's simulation with a trace.</summary>
internal static class ValidateCommand
{
    private const int MaxComparedChannels = 20;

    private const string Description = """
        Compare a model with a trace: the makespan and the busiest channels' intervals, a replay of the environment's messages
        at their traced times, and the time that each process was blocked for no reason that the model knows.
        For a model of tasks, it compares the jobs, the response times, the messages and the chains' latencies.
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
        var options = new DerivationOptionSet(command);
        command.SetAction(parsed =>
        {
            var designs = DesignsOf(whatIfs.Read(parsed));
            var findings = new Findings();
            var traceFolder = parsed.GetValue(traces);
            var recorded = designs[0].Workload;
            if (traceFolder is null)
                options.WarnOfUnused(parsed, path: null);
            else
                recorded = options.DeriveUnfitted(parsed, traceFolder, findings).AsTraced.Workload;

            var validations = Validate(designs, recorded, new Location(traceFolder), findings);

            parsed.Warn(findings.Warnings);
            var report = parsed.GetValue(json)
                ? ValidationReport.Json(validations)
                : string.Join(Environment.NewLine, validations).TrimEnd();
            parsed.InvocationConfiguration.Output.WriteLine(report);
        });
        return command;
    }

    /// <summary>Returns the design for each mode, and throws if the what-ifs vary anything else.</summary>
    private static List<Design> DesignsOf(Experiment experiment)
    {
        if (experiment.Base.Workload.Trace is null)
        {
            throw new CompDseException(
                ErrorCode.NotValidatable,
                "a UML model has no trace to compare with. Name a model that 'compdse derive' wrote."
            );
        }

        foreach (var axis in experiment.Axes)
        {
            if (axis.Labels.Length > 1 && axis.Name != Design.OperationMode.Name)
            {
                throw new CompDseException(
                    ErrorCode.Usage,
                    $"'{axis.Name}' has several values, but a trace is of one design. Give it one."
                );
            }
        }

        return [.. Enumerable.Range(0, experiment.PointCount).Select(experiment.DesignAt)];
    }

    /// <summary>Validates each design whose mode was recorded, and warns of the others.</summary>
    private static List<Validation> Validate(
        List<Design> designs,
        Workload recorded,
        Location traces,
        Findings findings
    )
    {
        if (!designs.Exists(design => recorded.Modes.Contains(design.Mode)))
        {
            throw new CompDseException(
                ErrorCode.NotValidatable,
                $"the traces have no mode '{designs[0].Mode}'. Name their folder after the model's mode.",
                traces
            );
        }

        var validations = new List<Validation>();
        foreach (var design in designs)
        {
            if (!recorded.Modes.Contains(design.Mode))
            {
                findings.Add(
                    ErrorCode.NotValidatable,
                    traces,
                    $"the traces have no mode '{design.Mode}'",
                    "It is not validated."
                );
                continue;
            }

            validations.Add(Validation.Of(design, recorded, ChooseMeasures(design)));

            var recordedDesign = recorded.Trace!.AsTraced.In(design.Mode);
            if (!HaveSameMappingAndCores(design, recordedDesign))
            {
                findings.Add(
                    ErrorCode.NotValidatable,
                    traces,
                    "the recording has other cores or another mapping than the design",
                    "The errors include that difference. Give a recording of this design, or the what-ifs of that one."
                );
            }
        }

        return validations;
    }

    private static bool HaveSameMappingAndCores(Design design, Design recorded)
    {
        var commonProcesses = design.Workload.Processes.Intersect(recorded.Workload.Processes);
        return commonProcesses.All(process => HaveSameNameAndCores(design.HostOf(process), recorded.HostOf(process)));
    }

    private static bool HaveSameNameAndCores(Host? host, Host? other) =>
        UnicodeForm.AreEquivalent(host?.Name, other?.Name)
        && host?.CoreFrequencies.Count == other?.CoreFrequencies.Count;

    /// <summary>Returns the utilisation of every host, and the mean interval of each of the busiest channels.</summary>
    private static List<NamedMeasure> ChooseMeasures(Design design)
    {
        var script = Script.Of(design);
        var channels = design.Workload.Channels;

        // An interval needs two messages.
        var busiestIndices = Enumerable
            .Range(0, channels.Count)
            .Where(index => script.MessagesOn(index) > 1)
            .OrderByDescending(script.MessagesOn)
            .Take(MaxComparedChannels);

        var experiment = Experiment.From(design);
        foreach (var host in design.Platform.Hosts)
            experiment = experiment.Measure($"utilisation of {host}", host.Utilisation);
        foreach (var index in busiestIndices.Order())
            experiment = experiment.Measure($"interval of {channels[index]}", channels[index].MeanInterval);
        return [.. experiment.Measures];
    }
}
