namespace CompDse.Tests;

/// <summary>The top folders of a project, of which each may use only itself and those before it.</summary>
internal sealed class Layers(string project, params string[] folders)
{
    public List<string> Violations() => Violations(SourceReferences.FilesOf(project));

    /// <summary>One line for each file outside the layers, and for each use of a later layer.</summary>
    public List<string> Violations(Dictionary<string, string> files)
    {
        var strays = files.Keys.Where(file => LayerOf(file) < 0).Select(file => $"{file} is in no layer");

        // A partial type belongs to the first layer that declares it. Each member belongs to the layer of its own file.
        var backwards = SourceReferences
            .In(project, files)
            .Where(reference => reference.DeclaredIn.Min(LayerOf) > LayerOf(reference.File))
            .DistinctBy(reference => (reference.File, reference.Symbol))
            .Select(reference =>
                $"{reference.File}({reference.Line}) uses {reference.Symbol} of {reference.DeclaredIn[0]}"
            );
        return [.. strays, .. backwards];
    }

    private int LayerOf(string file) => Array.IndexOf(folders, file.Split('/')[0]);
}
