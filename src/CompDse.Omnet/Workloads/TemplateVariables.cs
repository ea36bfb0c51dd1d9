using Scriban.Runtime;

namespace CompDse.Omnet;

/// <summary>
/// What templates see. Users' own templates depend on these names, which docs/omnet.md lists. Every value is safe as it
/// stands: an identifier, a number, or an expression whose strings are quoted.
/// </summary>
internal static class TemplateVariables
{
    public static ScriptObject Of(string name, Experiment experiment, DesignSpace space) =>
        new()
        {
            ["name"] = Ned.Text(name),
            ["point_count"] = experiment.PointCount,
            ["processes"] = List(space.Workload.Processes, process => new()
                {
                    ["module"] = Ned.Module(process),
                    ["name"] = Ned.Text(process.Name),
                    ["file"] = Identifier.OfFile(process.Name),
                }),
            ["hosts"] = List(space.Hosts, host =>
                new() { ["module"] = Ned.HostModule(host), ["name"] = Ned.Text(host) }
            ),
            ["switches"] = List(space.Switches, spec =>
                new() { ["module"] = Ned.SwitchModule(spec), ["name"] = Ned.Text(spec) }
            ),
            ["links"] = List(space.Links, link => new() { ["a"] = link.A, ["b"] = link.B }),
            ["parameters"] = List(space.Parameters, parameter =>
                new() { ["key"] = parameter.Key, ["values"] = new ScriptArray(parameter.Values) }
            ),
            ["axes"] = List(experiment.Axes.Index(), axis => new()
                {
                    ["variable"] = Variable(axis.Item.Name, axis.Index, experiment),
                    ["name"] = Ned.Text(axis.Item.Name),
                    ["values"] = new ScriptArray(
                        Enumerable
                            .Range(0, experiment.PointCount)
                            .Select(point => Ned.Text(axis.Item.Labels[experiment.ChoicesAt(point)[axis.Index]]))
                    ),
                }),
            ["measures"] = List(experiment.Measures.Where(measure => measure.Probe.IsObserved), measure => new()
                {
                    ["name"] = Ned.Text(measure.Name),
                    ["kind"] = Ned.Text(measure.Probe.Kind.ToString()),
                    ["modules"] = Ned.List(Modules(measure.Probe).Select(Ned.Text)),
                }),
        };

    private static ScriptArray List<T>(IEnumerable<T> items, Func<T, ScriptObject> describe) =>
        new(items.Select(describe));

    // Capitalised, so that it cannot be one of OMNeT++'s own variables, nor `point`.
    private static string Variable(string axis, int index, Experiment experiment) =>
        experiment.Axes.Count(other => Identifier.Stem(other.Name) == Identifier.Stem(axis)) == 1
            ? Identifier.Stem(axis)
            : $"{Identifier.Stem(axis)}_{index}";

    private static IEnumerable<string> Modules(Probe probe) =>
        probe.Host is { } host
            ? [Ned.HostModule(host)]
            : new[] { probe.From, probe.To }
                .OfType<Channel>()
                .SelectMany(channel => new[] { Ned.Module(channel.Source), Ned.Module(channel.Target) });
}
