namespace CompDse.Omnet;

/// <summary>
/// Renders an experiment on a workload from <c>templates/omnet</c>, with one network for all its points.
/// </summary>
internal sealed class WorkloadRenderer : IProjectRenderer
{
    public IModelKind Kind => WorkloadModelKind.Instance;

    public IEnumerable<OutputFile> Files(string name, Experiment experiment, TemplateSet templates)
    {
        var space = new DesignSpace(experiment);
        var variables = TemplateVariables.Of(name, experiment, space);
        return [.. templates.Render(variables), .. EventFiles.Of(space), .. TaskFiles.Of(space.TaskGraphs)];
    }
}
