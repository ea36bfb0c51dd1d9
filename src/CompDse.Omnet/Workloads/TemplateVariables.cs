using Scriban.Runtime;

namespace CompDse.Omnet;

/// <summary>
/// The variables that the templates of a workload's project see. Users' own templates depend on these names, which
/// docs/omnet.md lists. Every value is safe as it stands: an identifier, a number, or an expression whose strings are
/// quoted.
/// </summary>
internal static class TemplateVariables
{
    public static ScriptObject Of(string name, Experiment experiment, DesignSpace space)
    {
        var axes = experiment.Axes.Select((_, index) => DescribeAxis(experiment, index));
        var measures = WorkloadScalars.RecordedMeasures(experiment);
        var taskSet = space.Workload.TaskSet;
        return new()
        {
            ["name"] = Ned.Text(name),
            ["point_count"] = experiment.PointCount,
            ["processes"] = new ScriptArray(space.Workload.Processes.Select(DescribeProcess)),
            ["hosts"] = new ScriptArray(space.Hosts.Select(DescribeHost)),
            ["switches"] = new ScriptArray(space.Switches.Select(DescribeSwitch)),
            ["links"] = new ScriptArray(space.Links.Select(DescribeLink)),
            ["parameters"] = new ScriptArray(space.Parameters.Select(DescribeParameter)),
            ["axes"] = new ScriptArray(axes),
            ["measures"] = new ScriptArray(measures.Select(measure => DescribeMeasure(measure, space.Chains))),
            ["has_clock"] = !taskSet.IsEmpty,
            ["tasks"] = new ScriptArray(space.Workload.Tasks.Select(DescribeTask)),
            ["topics"] = new ScriptArray(taskSet.Topics.Select(DescribeTopic)),
            ["chains"] = new ScriptArray(space.Chains.Chains.Select(chain => DescribeChain(chain, space.Chains))),
            ["is_replicated"] = WorkloadScalars.IsReplicated(experiment),
            ["run_counts"] = new ScriptArray(space.RunCounts),
        };
    }

    private static ScriptObject DescribeProcess(Process process) =>
        new()
        {
            ["module"] = Ned.Module(process),
            ["name"] = Ned.Text(process.Name),
            ["file"] = Identifier.OfFile(process.Name),
        };

    private static ScriptObject DescribeTask(RealTimeTask task) =>
        new()
        {
            ["module"] = Ned.TaskModule(task.Name),
            ["name"] = Ned.Text(task.Name),
            ["process"] = Ned.Module(task.Process),
            ["file"] = Identifier.OfFile(task.Name),
        };

    private static ScriptObject DescribeTopic(TopicSpec topic) =>
        new() { ["module"] = Ned.TopicModule(topic.Name), ["name"] = Ned.Text(topic.Name) };

    private static ScriptObject DescribeChain(ChainSpec chain, ChainModules chains) =>
        new() { ["module"] = chains.ModuleOf(chain), ["name"] = Ned.Text(chain.Name) };

    private static ScriptObject DescribeHost(string name) =>
        new() { ["module"] = Ned.HostModule(name), ["name"] = Ned.Text(name) };

    private static ScriptObject DescribeSwitch(string name) =>
        new() { ["module"] = Ned.SwitchModule(name), ["name"] = Ned.Text(name) };

    private static ScriptObject DescribeLink(DesignSpace.ModuleLink link) => new() { ["a"] = link.A, ["b"] = link.B };

    private static ScriptObject DescribeParameter(DesignSpace.IniParameter parameter) =>
        new() { ["key"] = parameter.Key, ["values"] = new ScriptArray(parameter.Values) };

    private static ScriptObject DescribeAxis(Experiment experiment, int index)
    {
        var axis = experiment.Axes[index];
        var points = Enumerable.Range(0, experiment.PointCount);
        var labels = points.Select(point => axis.Labels[experiment.ChoicesAt(point)[index]]);
        return new()
        {
            ["variable"] = IterationVariableOf(experiment, index),
            ["name"] = Ned.Text(axis.Name),
            ["values"] = new ScriptArray(labels.Select(Ned.Text)),
        };
    }

    private static ScriptObject DescribeMeasure(NamedMeasure measure, ChainModules chains)
    {
        var statistic = measure.Probe.Statistic;
        var isPercentile = statistic.Kind == StatisticKind.Percentile;
        return new()
        {
            ["name"] = Ned.Text(measure.Name),
            ["kind"] = Ned.Text(measure.Probe.Kind.ToString()),
            ["modules"] = Ned.List(ObservedModules(measure.Probe, chains).Select(Ned.Text)),
            ["statistic"] = statistic.Kind == StatisticKind.None ? null : Ned.Text(statistic.Kind.ToString()),
            ["argument"] = isPercentile ? Ned.Number(statistic.Percent) : Ned.Integer(statistic.Limit),
        };
    }

    /// <summary>
    /// The name of an axis in omnetpp.ini. It is capitalised, so that it cannot be <c>point</c> or one of OMNeT++'s own
    /// variables.
    /// </summary>
    private static string IterationVariableOf(Experiment experiment, int axisIndex)
    {
        var stem = Identifier.Stem(experiment.Axes[axisIndex].Name);
        var isUnique = experiment.Axes.Count(axis => Identifier.Stem(axis.Name) == stem) == 1;
        return isUnique ? stem : $"{stem}_{axisIndex}";
    }

    private static string ModuleOfSubject(Probe probe, ChainModules chains) =>
        probe.Kind switch
        {
            MeasureKind.Utilisation => Ned.HostModule(probe.Subject!),
            MeasureKind.ReactionTime or MeasureKind.DataAge or MeasureKind.ChainLatency => chains.ModuleOf(
                probe.Chain!
            ),
            MeasureKind.Backlog or MeasureKind.BacklogBytes => Ned.TopicModule(probe.Subject!),
            MeasureKind.Drops or MeasureKind.MessageThroughput => Ned.TopicModule(probe.Subject!),
            _ => Ned.TaskModule(probe.Subject!),
        };

    /// <summary>The module of a measure's subject, or the modules at both ends of each of its channels.</summary>
    private static List<string> ObservedModules(Probe probe, ChainModules chains)
    {
        if (probe.Subject is not null)
            return [ModuleOfSubject(probe, chains)];

        var modules = new List<string>();
        if (probe.From is { } from)
            modules.AddRange(Ned.Module(from.Source), Ned.Module(from.Target));
        if (probe.To is { } to)
            modules.AddRange(Ned.Module(to.Source), Ned.Module(to.Target));
        return modules;
    }
}
