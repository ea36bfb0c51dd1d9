namespace CompDse.Omnet;

/// <summary>Renders the experiments on one kind of model as a project for OMNeT++ or INET.</summary>
internal interface IProjectRenderer
{
    /// <summary>The kind of model that this renders.</summary>
    IModelKind Kind { get; }

    /// <summary>Checks every design point now. The files are rendered when they are written.</summary>
    /// <param name="name">The name of the experiment.</param>
    /// <param name="experiment">A sweep.</param>
    /// <param name="templates">
    /// The templates of a workload's project, from which those of any other kind follow.
    /// </param>
    /// <exception cref="CompDseException">
    /// A point is invalid, or with <see cref="ErrorCode.NotRendered"/> the reason why the experiment has no project.
    /// </exception>
    IEnumerable<OutputFile> Files(string name, Experiment experiment, TemplateSet templates);
}
