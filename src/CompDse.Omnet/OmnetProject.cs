using CompDse.Experiments;
using CompDse.Running;
using CompDse.Storage;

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

        var (space, fingerprint) = (new DesignSpace(experiment), Fingerprint.Of(experiment));
        return
        [
            .. templates.Render(TemplateVariables.Of(name, experiment, space)),
            .. EventFiles.Of(space),
            new(OmnetRun.FingerprintFile, text => text.WriteLine(fingerprint)),
        ];
    }
}
