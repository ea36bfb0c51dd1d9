namespace CompDse.Traces;

/// <summary>
/// Lets a derivation or a survey read an archive as it reads a folder. Messages name a file by the archive's path and
/// the path within it, as in <c>run.tar.gz/kernel/metadata</c>.
/// </summary>
internal static class ArchiveContent
{
    /// <summary>
    /// Reads a path, or what it holds if it is an archive. Unpacked files exist only during that read.
    /// </summary>
    /// <param name="path">The path as the user gave it.</param>
    /// <param name="context">Where warnings and progress go.</param>
    /// <param name="read">Reads a path that is no archive.</param>
    public static T Read<T>(string path, ReadContext context, Func<InputPath, ReadContext, T> read)
    {
        if (FormatOfArchive(path) is not { } format)
            return read(new(path), context);

        // A source may name a host after its folder, so the folder has the archive's name. It lies two levels down,
        // since a survey looks for settings that far above a trace.
        using var temporary = new TemporaryFolder();
        var root = Path.Combine(temporary.Root, "unpacked", NameOfContent(path));
        var input = new InputPath(root) { UnpackedRoot = root, Archive = path };
        var findings = new Findings();
        try
        {
            new ArchiveUnpacker(path, temporary, root, context).Unpack(format);
            return read(input with { Path = FindContent(root) }, new(findings, context.Progress.Naming(input.AsGiven)));
        }
        catch (Exception error) when (Failure.AsProblem(error) is { } problem)
        {
            throw new CompDseException(problem.WithPaths(input.AsGiven));
        }
        finally
        {
            context.Findings.Append(findings.WithPaths(input.AsGiven));
        }
    }

    /// <summary>A format of models may itself be a zip archive, which its importer then opens.</summary>
    private static FileFormat? FormatOfArchive(string path)
    {
        var format = File.Exists(path) ? FileFormats.OfFile(path) : null;
        return ArchiveFormats.All.Contains(format) && Importers.FindByPath(path) is null ? format : null;
    }

    private static string NameOfContent(string archive)
    {
        var name = Path.GetFileNameWithoutExtension(archive);
        var withoutTar = name.EndsWith(".tar", StringComparison.OrdinalIgnoreCase) ? name[..^".tar".Length] : name;
        return withoutTar.Trim('.') == "" ? "archive" : withoutTar;
    }

    /// <summary>
    /// Finds the folder or the one file that the archive was made for, below the folders that only wrap it.
    /// </summary>
    private static string FindContent(string root)
    {
        var folders = new List<string> { root };
        while (OnlySubfolder(folders[^1]) is { } subfolder)
            folders.Add(subfolder);

        // The folders of a single mode and of its single host look like wrappers.
        if (folders.FindLast(TraceLayout.IsFolderOfTraces) is { } laidOut)
            return laidOut;

        var folder = folders[^1];
        if (ModelDerivation.SourceOf(folder) is not null)
            return folder;

        var sourceFiles = ModelDerivation.SourceFilesIn(folder);
        var isOneSource = sourceFiles.Count > 0 && !sourceFiles.Except(ModelDerivation.FilesOf(sourceFiles[0])).Any();
        return isOneSource ? sourceFiles[0] : folder;
    }

    private static string? OnlySubfolder(string folder)
    {
        // A wrapper may hold notes or a licence too.
        var hasOnlyNotes = FolderSearch
            .VisibleFiles(folder)
            .TrueForAll(file => FolderFormats.OfOtherFile(file) is null);
        var isWrapper = hasOnlyNotes && !FolderFormats.IsCtfSession(folder);
        return isWrapper && FolderSearch.Subfolders(folder).ToList() is [var only] ? only : null;
    }
}
