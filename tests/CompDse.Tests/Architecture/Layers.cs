namespace CompDse.Tests;

/// <summary>A project whose top folders are layers, of which each may use only itself and those before it.</summary>
/// <param name="project">The name of the project.</param>
/// <param name="files">The text of its C# files, by their relative paths.</param>
/// <param name="folders">The layers in their order.</param>
internal sealed class Layers(string project, Dictionary<string, string> files, params string[] folders)
{
    private readonly List<SourceReference> _references = SourceReferences.In(project, files);

    public static Layers Of(string project, params string[] folders) =>
        new(project, SourceReferences.FilesOf(project), folders);

    /// <summary>One line for each file outside the layers, and for each use of a later layer.</summary>
    public List<string> Violations()
    {
        var strays = files.Keys.Where(file => LayerOf(file) < 0).Select(file => $"{file} is in no layer");

        // A partial type belongs to the first layer that declares it. Each member belongs to the layer of its own file.
        var backwards = _references.Where(reference => reference.DeclaredIn.Min(LayerOf) > LayerOf(reference.File));
        return [.. strays, .. Describe(backwards)];
    }

    /// <summary>One line for each use of one layer by another.</summary>
    public List<string> Uses(string layer, string by) =>
        Describe(
            _references.Where(reference =>
                FolderOf(reference.File) == by && reference.DeclaredIn.Select(FolderOf).Contains(layer)
            )
        );

    private static List<string> Describe(IEnumerable<SourceReference> references) =>
        [
            .. references
                .DistinctBy(reference => (reference.File, reference.Symbol))
                .Select(reference =>
                    $"{reference.File}({reference.Line}) uses {reference.Symbol} of {reference.DeclaredIn[0]}"
                ),
        ];

    private static string FolderOf(string file) => file.Split('/')[0];

    private int LayerOf(string file) => Array.IndexOf(folders, FolderOf(file));
}
