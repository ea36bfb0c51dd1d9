namespace CompDse;

/// <summary>Imports an Amalthea model: a whole file, one part of a split model, or the folder of its parts.</summary>
internal sealed class AmaltheaImporter : IImporter<Model>
{
    public static readonly FileFormat ModelFile = FileFormat.Readable(
        "an Amalthea model",
        "Give it to 'compdse timing'.",
        head => AmaltheaFile.IsZipped(head) || (head.HasXmlRoot("Amalthea") && !AmaltheaFile.HasOldSchema(head))
    );

    public FileFormat Format => ModelFile;

    public bool MatchesPath(string path) =>
        Directory.Exists(path) ? AmaltheaParts.FilesIn(path).Count > 0 : AmaltheaFile.HasExtension(path);

    public IReadOnlyList<string> FilesOf(string path) => AmaltheaParts.Of(path).ConvertAll(part => part.Path);

    public Model Read(string path, ImportOptions options)
    {
        var parts = AmaltheaParts.Of(path);
        var document = new AmaltheaDocument(path, parts);
        if (parts.Count > 1 && !Directory.Exists(path))
        {
            foreach (var part in parts.Skip(1))
            {
                document.Remarks.Assumed(
                    "this file is a part of a split model, so it is read with {0}.",
                    Path.GetFileName(part.Path),
                    new(path)
                );
            }
        }

        var model = new Location(path).LocateErrors(() => new AmaltheaConversion(document).ToModel());
        foreach (var warning in document.Remarks.Assumptions)
            options.Warn(warning);
        return model;
    }
}
