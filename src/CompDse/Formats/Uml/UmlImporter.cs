namespace CompDse;

/// <summary>Imports a UML file with MARTE annotations.</summary>
internal sealed class UmlImporter : IImporter<UmlModel>
{
    public FileFormat Format { get; } =
        FileFormat.Readable("a UML model", "Give it to 'compdse simulate', under a name that ends in .uml.", IsUml);

    public bool MatchesPath(string path)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        return extension is ".uml" or ".xmi" && !Directory.Exists(path);
    }

    public UmlModel Read(string path, ImportOptions options) =>
        options.Context is null ? UmlModel.Load(path) : UmlModel.Load(path, options.Context);

    private static bool IsUml(FileHead head)
    {
        if (!head.HasXmlRoot("XMI", "Model", "Package"))
            return false;

        return head.Contains("xmlns:uml") || head.Contains("/uml2/");
    }
}
