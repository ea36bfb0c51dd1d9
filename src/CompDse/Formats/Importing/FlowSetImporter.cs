namespace CompDse;

/// <summary>
/// The importer of a text format that holds a network with flows. <see cref="Importers.LoadFlowSet"/> opens the file,
/// so a format only has to parse its text.
/// </summary>
internal abstract class FlowSetImporter : IImporter<FlowSet>
{
    public abstract FileFormat Format { get; }

    /// <summary>What a message calls the format when it lists all formats of flows.</summary>
    public abstract string ShortName { get; }

    public abstract FlowSet Parse(string text, string path);

    public FlowSet Read(string path, ImportOptions options) => Importers.LoadFlowSet(path);
}
