namespace CompDse.Omnet;

/// <summary>An experiment as a self-contained OMNeT++ project.</summary>
internal static class OmnetProject
{
    public const string Kind = "omnet";

    /// <summary>Checks every design point now. The files are rendered when they are written.</summary>
    public static List<OutputFile> Files(string name, Experiment experiment, TemplateSet templates)
    {
        if (OmnetRun.Obstacle(experiment) is { } obstacle)
            throw new CompDseException(ErrorCode.NotRendered, $"{obstacle}.");

        AxisEffects.RefuseOverrides(experiment);
        var fingerprint = Fingerprint.Of(experiment);
        var stamp = new OutputFile(OmnetRun.FingerprintFile, text => text.WriteLine(fingerprint));
        if (experiment.Base.Queueing is not null)
            return [.. QueueingProject.Files(name, experiment, templates), stamp];

        var space = new DesignSpace(experiment);
        return [.. templates.Render(TemplateVariables.Of(name, experiment, space)), .. EventFiles.Of(space), stamp];
    }
}
