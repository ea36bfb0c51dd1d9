namespace CompDse;

/// <summary>
/// The one list of the formats that CompDse reads into its model. Every command and the build ask this list, so a file
/// that is not what a caller needs always gets the refusal of <see cref="FileFormats.Refusal"/>. Traces are not
/// imported but derived from, and their readers are in <c>CompDse.Traces</c>.
/// </summary>
internal static class Importers
{
    /// <summary>A file has the format of the first importer that recognises its content.</summary>
    public static readonly IImporter<object>[] All =
    [
        new StoredModelImporter(),
        new GensimImporter(),
        new WopanetImporter(),
        new UmlImporter(),
        new AmaltheaImporter(),
        new TsnStreamsImporter(),
    ];

    /// <summary>
    /// Finds a path's importer by the file's content, or by the path itself if the content does not tell.
    /// </summary>
    /// <returns>
    /// The importer, or null if the path is missing, holds traces or has a format that is not imported.
    /// </returns>
    public static IImporter<object>? Find(string path)
    {
        // A model's folder may be named by its outline, which is then not a file to import by itself.
        var isSingleFile = File.Exists(path) && !Model.ExistsAt(path);
        var format = isSingleFile ? FileFormats.OfFile(path) : null;
        if (format is null)
            return FindByPath(path);

        return Array.Find(All, importer => importer.Format == format);
    }

    /// <summary>Finds an importer by a path's extension or a folder's layout, without reading any file.</summary>
    public static IImporter<object>? FindByPath(string path) => Array.Find(All, importer => importer.MatchesPath(path));

    /// <summary>
    /// Reads a workload with its platform from a path in any format that holds one, or refuses the path.
    /// </summary>
    public static Model LoadModel(string path, ImportOptions options)
    {
        if (Find(path) is IImporter<Model> importer)
            return importer.Read(path, options);

        // The reader of stored models says what the path holds in place of a model.
        return Model.Load(path);
    }

    /// <summary>
    /// Reads a model for a caller that does not run it, and so warns of what it leaves out. A run does that by itself.
    /// </summary>
    public static Model LoadModelToKeep(string path, ImportOptions options)
    {
        var model = LoadModel(path, options);
        foreach (var entry in model.Outline.Unmodelled)
            options.Warn(entry.Warning);
        return model;
    }

    /// <summary>
    /// Reads a network with flows from a file in any format that holds one, or refuses the file. The file is read only
    /// once, so it may be a pipe.
    /// </summary>
    public static FlowSet LoadFlowSet(string path)
    {
        var importers = All.OfType<FlowSetImporter>().ToList();
        var formats = importers.Select(importer => importer.Format).ToArray();
        var formatNames = string.Join(" or ", importers.Select(importer => importer.ShortName));

        var (text, format) = ElementFile.ReadText(
            path,
            Limits.FlowFile,
            $"a network with flows ({formatNames})",
            formats
        );
        return importers.First(importer => importer.Format == format).Parse(text, path);
    }
}
