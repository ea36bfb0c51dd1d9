using System.ComponentModel;

namespace CompDse;

public sealed partial class FlowSet
{
    /// <summary>Reads WOPANet's XML, or a list of TSN streams.</summary>
    /// <exception cref="CompDseException">The file is invalid, or has a feature that is not modelled.</exception>
    public static FlowSet Load(string path) => Importers.LoadFlowSet(path);

    /// <summary>
    /// For generated code: reads the copy of a network file that the build put beside the assembly of
    /// <paramref name="generated"/>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static FlowSet LoadGenerated(Type generated, string fileName, string fingerprint) =>
        ProjectNetwork.LoadCopy(generated, fileName, fingerprint);
}
