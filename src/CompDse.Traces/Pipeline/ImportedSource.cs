namespace CompDse.Traces;

/// <summary>
/// A file of another tool that describes a system, and that one of the <see cref="Importers"/> reads.
/// </summary>
internal sealed class ImportedSource : IModelSource
{
    public bool Recognises(string path) => Importers.Find(path) is IImporter<Model> and not StoredModelImporter;

    public IReadOnlyList<string> FilesOf(string path) => Importers.Find(path)!.FilesOf(path);

    public Model Derive(string path, DerivationOptions options, ReadContext context) =>
        Importers.LoadModelToKeep(path, new(context.Findings.AddVerbatim));
}
