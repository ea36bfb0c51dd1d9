using CompDse.Traces;

namespace CompDse.Cli;

/// <summary>The traces or the model that a study starts from.</summary>
/// <param name="Origin">The file or folder that the user named.</param>
/// <param name="Model">The model that it gives, whose names the first experiments use.</param>
/// <param name="Options">The options of the derivation, or null if the user named a model.</param>
internal sealed record StudySource(string Origin, Model Model, DerivationOptions? Options)
{
    /// <summary>The MSBuild item that names the source in the study's project file.</summary>
    public string ItemName => Options is null ? "CompDseModel" : "CompDseTraces";

    /// <summary>The folder in the study that holds a copy of the source.</summary>
    public string FolderOfCopy
    {
        get
        {
            if (Options is not null)
                return "traces";

            return Model.ExistsAt(Origin) ? "Machine.model" : "model";
        }
    }

    /// <summary>The path of the copy within the study.</summary>
    public string PathOfCopy => CopyOf(Origin);

    /// <summary>The files to copy.</summary>
    public IEnumerable<string> Files =>
        Directory.Exists(Origin) ? FolderSearch.FilesBelow(Origin, "*") : ModelDerivation.FilesOf(Origin);

    /// <summary>The folder for which <see cref="FolderOfCopy"/> stands.</summary>
    private string Root => field ??= FindRoot();

    /// <summary>The path within the study of the copy of a file or folder of the source.</summary>
    public string CopyOf(string path)
    {
        var relative = Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');
        return relative == "." ? FolderOfCopy : $"{FolderOfCopy}/{relative}";
    }

    /// <summary>
    /// Anything but a stored model or a laid-out folder keeps its own name, after which a host may be named. The parts
    /// of a split model keep their paths to each other.
    /// </summary>
    private string FindRoot()
    {
        var origin = Path.TrimEndingDirectorySeparator(Path.GetFullPath(Origin));
        if (Model.ExistsAt(origin) || ModelDerivation.SourceOf(origin) is TraceFolderSource)
            return origin;

        var files = Files.ToList();
        var root = Path.GetDirectoryName(origin) ?? origin;
        while (
            files.Exists(file => StudyScaffold.PathWithin(root, file) is null) && Path.GetDirectoryName(root) is { } up
        )
            root = up;
        return root;
    }
}
