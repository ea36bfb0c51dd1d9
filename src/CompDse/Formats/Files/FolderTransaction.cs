using System.Text;

namespace CompDse;

/// <summary>
/// Changes the files of an output folder atomically. The new files are written to a staging folder first, and the
/// change is committed at the moment that their manifest is staged too. If a process is killed, the next transaction
/// finishes its change if it was committed, and discards it otherwise.
/// </summary>
internal sealed class FolderTransaction
{
    public const string StagingName = ".compdse-pending";

    // Single files have their own manifest and staging folder, so that they can share a folder with any other output.
    private const string SingleFilesManifestName = ".compdse-saved";
    private const string SingleFilesStagingName = ".compdse-saving";
    private const int BufferSize = 1 << 16;

    private readonly string _folder;
    private readonly string _manifestName;
    private readonly string _staging;

    /// <summary>What a single file holds, such as "traffic". It is null if the output is the whole folder.</summary>
    private readonly string? _singleFileContent;

    private FolderTransaction(string folder, string manifestName, string stagingName, string? singleFileContent)
    {
        _folder = folder;
        _manifestName = manifestName;
        _staging = Path.Combine(folder, stagingName);
        _singleFileContent = singleFileContent;
    }

    public static FolderTransaction ForWholeFolder(string folder) =>
        new(folder, Manifest.FileName, StagingName, singleFileContent: null);

    public static FolderTransaction ForSingleFile(string folder, string content) =>
        new(folder, SingleFilesManifestName, SingleFilesStagingName, content);

    /// <summary>Writes the files, and returns the paths of all files that the manifest then lists.</summary>
    public List<string> Run(string kind, IEnumerable<OutputFile> files, bool keepsOthers)
    {
        var folderExisted = Directory.Exists(_folder);
        Directory.CreateDirectory(_folder);
        try
        {
            using var folderLock = FolderLock.Acquire(_folder);

            // A killed process may have left a change behind.
            FinishOrDiscard();
            try
            {
                var manifest = StageAndCommit(kind, files, keepsOthers);
                return [.. manifest.Digests.Keys.Select(TargetPath)];
            }
            finally
            {
                FinishOrDiscard();
            }
        }
        finally
        {
            if (!folderExisted)
                OutputFolder.DeleteIfEmpty(_folder);
        }
    }

    /// <summary>
    /// Moves a committed change into place, and removes the staging folder. The caller holds the lock.
    /// </summary>
    public void FinishOrDiscard()
    {
        if (Manifest.Read(_staging, _manifestName) is { } committed)
            Finish(committed);

        if (Directory.Exists(_staging))
            Directory.Delete(_staging, recursive: true);
    }

    /// <summary>The error for an existing file that differs from what the manifest says CompDse wrote.</summary>
    public CompDseException NotReplaceableError(string file, Manifest manifest)
    {
        if (!manifest.Digests.ContainsKey(file))
            return ConflictError(file, "CompDse did not write this file");
        if (_singleFileContent is null)
            return ConflictError(file, "this file was edited after CompDse wrote it");
        return ConflictError(file, $"this file holds no {_singleFileContent}, or was edited after CompDse wrote it");
    }

    private static void WriteText(string path, Action<TextWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var text = new StreamWriter(path, append: false, encoding, BufferSize) { NewLine = "\n" };
        write(text);
    }

    /// <summary>
    /// The folders in a relative path, innermost first: <c>a/b</c> and <c>a</c> for <c>a/b/c.txt</c>.
    /// </summary>
    private static IEnumerable<string> ParentsOf(string file)
    {
        var parent = Path.GetDirectoryName(file);
        while (!string.IsNullOrEmpty(parent))
        {
            yield return parent;
            parent = Path.GetDirectoryName(parent);
        }
    }

    private string TargetPath(string file) => Path.Combine(_folder, file);

    private string StagedPath(string file) => Path.Combine(_staging, file);

    private Manifest StageAndCommit(string kind, IEnumerable<OutputFile> files, bool keepsOthers)
    {
        // Another process may have written other output here while this one waited for the lock.
        if (_singleFileContent is null)
            OutputFolder.RequireKind(_folder, kind);

        var oldManifest = Manifest.Read(_folder, _manifestName) ?? new Manifest(kind);
        var newManifest = new Manifest(kind);
        if (keepsOthers)
        {
            foreach (var (file, digest) in oldManifest.Digests)
                newManifest.Digests[file] = digest;
        }

        foreach (var file in files)
            newManifest.Digests[file.Path] = Stage(file, oldManifest);

        // Renaming the manifest is the commit.
        var draft = StagedPath(_manifestName + ".part");
        WriteText(draft, newManifest.Write);
        File.Move(draft, StagedPath(_manifestName));
        return newManifest;
    }

    /// <summary>Stages a file, checks that it may take its place, and returns its digest.</summary>
    private string Stage(OutputFile file, Manifest oldManifest)
    {
        var staged = StagedPath(file.Path);
        var target = TargetPath(file.Path);
        var salt = _singleFileContent ?? "";
        WriteText(staged, file.Write);
        var newDigest = Manifest.Digest(staged, salt);
        if (!File.Exists(target))
        {
            CheckPathIsFree(file.Path);
            return newDigest;
        }

        // A file that does not change is left in place, so that it keeps its time stamp.
        var currentDigest = Manifest.Digest(target, salt);
        if (currentDigest == newDigest)
            File.Delete(staged);
        else if (currentDigest != oldManifest.Digests.GetValueOrDefault(file.Path))
            throw NotReplaceableError(file.Path, oldManifest);

        return newDigest;
    }

    private void CheckPathIsFree(string file)
    {
        if (Directory.Exists(TargetPath(file)))
            throw ConflictError(file, "this folder is where a file must go");

        foreach (var parent in ParentsOf(file))
        {
            if (File.Exists(TargetPath(parent)))
                throw ConflictError(parent, "this file is where a folder must go");
        }
    }

    private CompDseException ConflictError(string file, string cause) =>
        new(
            ErrorCode.ForeignFile,
            $"{cause}, so nothing was changed. Move or delete it, or choose another place for the output.",
            new Location(TargetPath(file))
        );

    // Every step can be repeated and the manifest moves last, so a process may be killed anywhere in this method.
    private void Finish(Manifest committed)
    {
        var oldManifest = Manifest.Read(_folder, _manifestName) ?? new Manifest(committed.Kind);
        foreach (var (file, digest) in oldManifest.Digests)
        {
            if (!committed.Digests.ContainsKey(file))
                DeleteUnlessEdited(file, digest);
        }

        foreach (var file in committed.Digests.Keys)
        {
            if (File.Exists(StagedPath(file)))
                MoveIntoPlace(file);
        }

        if (committed.Digests.Count > 0)
            MoveIntoPlace(_manifestName);
        else
            File.Delete(TargetPath(_manifestName));
    }

    private void MoveIntoPlace(string file)
    {
        var target = TargetPath(file);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(StagedPath(file), target, overwrite: true);
    }

    private void DeleteUnlessEdited(string file, string writtenDigest)
    {
        var path = TargetPath(file);
        if (File.Exists(path) && Manifest.Digest(path) == writtenDigest)
            File.Delete(path);

        foreach (var parent in ParentsOf(file))
            OutputFolder.DeleteIfEmpty(TargetPath(parent));
    }
}
