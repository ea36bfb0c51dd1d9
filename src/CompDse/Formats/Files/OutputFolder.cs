using System.Text;

namespace CompDse;

/// <summary>A file to be written: its path within the folder, with forward slashes, and what writes its text.</summary>
internal sealed record OutputFile(string Path, Action<TextWriter> Write);

/// <summary>
/// Replaces all that CompDse wrote in a folder, as one transaction. The new files are staged first, and the change
/// counts from the moment that their manifest is staged too; whoever comes next finishes or discards what a killed
/// process left. Files that did not change keep their time stamps, and nobody else's file is ever touched.
/// </summary>
internal sealed class OutputFolder
{
    private const string Staging = ".compdse-pending";
    private const string LockFile = ".compdse-lock";
    private const string Edited = "this file was edited after CompDse wrote it",
        Foreign = "CompDse did not write this file";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly string _folder;
    private readonly string _list;
    private readonly string _staging;

    /// <summary>Set for a single file: what it holds.</summary>
    private readonly string? _content;

    // Single files have a list of their own, so that they can share a folder with any other output.
    private OutputFolder(string folder, string? content)
    {
        _folder = folder;
        _content = content;
        _list = content is null ? Manifest.FileName : ".compdse-saved";
        _staging = Path.Combine(folder, content is null ? Staging : ".compdse-saving");
    }

    /// <param name="folder">Where to write.</param>
    /// <param name="kind">See <see cref="Manifest.Kind"/>.</param>
    /// <param name="files">What to write.</param>
    /// <param name="keepsOthers">Whether earlier files that are not among them stay.</param>
    /// <returns>The paths of the folder's files after the change.</returns>
    public static List<string> Replace(
        string folder,
        string kind,
        IEnumerable<OutputFile> files,
        bool keepsOthers = false
    )
    {
        RequireKind(folder, kind);
        return new OutputFolder(folder, null).Change(kind, files, keepsOthers);
    }

    /// <summary>Throws if the path is a file, or holds another kind of output.</summary>
    public static void RequireKind(string folder, string kind)
    {
        if (File.Exists(folder))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is a file, but the output is a folder. Choose another path.",
                new(folder)
            );
        }
        if (Manifest.Read(folder) is { } old && old.Kind != kind)
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                $"this folder holds other output ({old.Kind}). Choose another folder.",
                new(folder)
            );
        }
    }

    /// <summary>Throws now what writing these files would, for output that cannot be made a second time.</summary>
    public static void RequireWritable(string folder, string kind, IEnumerable<string> files)
    {
        var missing = new List<string>();
        for (var parent = Path.GetFullPath(folder); !Path.Exists(parent); parent = Path.GetDirectoryName(parent)!)
            missing.Add(parent);

        Replace(folder, kind, [], keepsOthers: true);
        missing.ForEach(DeleteIfEmpty);
        var old = Manifest.Read(folder) ?? new(kind);
        foreach (var file in files.Where(file => Path.Exists(Path.Combine(folder, file))))
        {
            var target = Path.Combine(folder, file);
            if (Directory.Exists(target) || Manifest.Digest(target) != old.Digests.GetValueOrDefault(file))
                throw InTheWay(target, old.Digests.ContainsKey(file) ? Edited : Foreign);
        }
    }

    /// <summary>
    /// Writes one file among others' files. It is remembered, so that it may be replaced later by the same kind of
    /// content.
    /// </summary>
    public static void AddFile(string path, string content, Action<TextWriter> write)
    {
        if (
            Path.GetFileName(path) is "" or "." or ".." or "-"
            || Path.GetFileName(path).StartsWith(".compdse", StringComparison.Ordinal)
            || path.Any(char.IsControl)
        )
        {
            throw new CompDseException(ErrorCode.Usage, "this is no name for a file. Choose another.", new(path));
        }

        SingleFile.RefuseDevice(path);
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        new OutputFolder(folder, content).Change("files", [new(Path.GetFileName(path), write)], keepsOthers: true);
    }

    /// <summary>Deletes what CompDse wrote in the folder, except files that someone has changed since.</summary>
    public static void Clean(string folder, string kind)
    {
        if (!File.Exists(Newest(folder, Manifest.FileName)))
            return;
        Replace(folder, kind, []);
        DeleteIfEmpty(folder);
    }

    /// <summary>Finishes or discards what a killed process left, for readers that know nothing of staging.</summary>
    public static void Recover(string folder)
    {
        var output = new OutputFolder(folder, null);
        using var exclusive = output.Lock();
        output.Settle();
    }

    /// <summary>
    /// Where to read a file, which is in the staging folder if a change was committed but not finished.
    /// </summary>
    public static string Newest(string folder, string file) =>
        Path.Combine(folder, Staging, file) is var staged
        && File.Exists(staged)
        && File.Exists(Path.Combine(folder, Staging, Manifest.FileName))
            ? staged
            : Path.Combine(folder, file);

    public static void DeleteIfEmpty(string folder)
    {
        if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }

    private static void WriteText(string path, Action<TextWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var text = new StreamWriter(path, append: false, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        write(text);
    }

    private List<string> Change(string kind, IEnumerable<OutputFile> files, bool keepsOthers)
    {
        var existed = Directory.Exists(_folder);
        Directory.CreateDirectory(_folder);
        try
        {
            using var exclusive = Lock();
            Settle();
            try
            {
                return [.. Stage(kind, files, keepsOthers).Digests.Keys.Select(file => Path.Combine(_folder, file))];
            }
            finally
            {
                Settle();
            }
        }
        finally
        {
            if (!existed)
                DeleteIfEmpty(_folder);
        }
    }

    private Manifest Stage(string kind, IEnumerable<OutputFile> files, bool keepsOthers)
    {
        if (_content is null)
            RequireKind(_folder, kind);
        var old = Manifest.Read(_folder, _list) ?? new(kind);
        var manifest = new Manifest(kind);
        foreach (var (file, digest) in keepsOthers ? old.Digests : [])
            manifest.Digests[file] = digest;
        var changed = _content is null
            ? Edited
            : $"this file holds no {_content}, or was edited after CompDse wrote it";
        foreach (var file in files)
        {
            var staged = Path.Combine(_staging, file.Path);
            var target = Path.Combine(_folder, file.Path);
            WriteText(staged, file.Write);
            var digest = manifest.Digests[file.Path] = Manifest.Digest(staged, _content ?? "");
            var present = File.Exists(target) ? Manifest.Digest(target, _content ?? "") : null;
            if (present == digest)
                File.Delete(staged);
            else if (present is null)
                RequireRoom(file.Path);
            else if (present != old.Digests.GetValueOrDefault(file.Path))
                throw InTheWay(target, old.Digests.ContainsKey(file.Path) ? changed : Foreign);
        }

        var unfinished = Path.Combine(_staging, _list + ".part");
        WriteText(unfinished, manifest.Write);
        File.Move(unfinished, Path.Combine(_staging, _list));
        return manifest;
    }

    private void RequireRoom(string file)
    {
        if (Directory.Exists(Path.Combine(_folder, file)))
            throw InTheWay(Path.Combine(_folder, file), "this folder is where a file must go");
        for (
            var parent = Path.GetDirectoryName(file);
            parent is { Length: > 0 };
            parent = Path.GetDirectoryName(parent)
        )
        {
            if (File.Exists(Path.Combine(_folder, parent)))
                throw InTheWay(Path.Combine(_folder, parent), "this file is where a folder must go");
        }
    }

    private static CompDseException InTheWay(string path, string cause) =>
        new(
            ErrorCode.ForeignFile,
            $"{cause}, so nothing was changed. Move or delete it, or choose another place for the output.",
            new(path)
        );

    // Every step can be repeated, and the manifest moves last.
    private void Settle()
    {
        if (Manifest.Read(_staging, _list) is { } committed)
        {
            foreach (
                var (file, digest) in Manifest
                    .Read(_folder, _list)
                    ?.Digests.Where(old => !committed.Digests.ContainsKey(old.Key))
                    ?? []
            )
            {
                DeleteStale(file, digest);
            }

            foreach (var file in committed.Digests.Keys.Where(file => File.Exists(Path.Combine(_staging, file))))
                MoveIn(file);

            if (committed.Digests.Count > 0)
                MoveIn(_list);
            else
                File.Delete(Path.Combine(_folder, _list));
        }

        if (Directory.Exists(_staging))
            Directory.Delete(_staging, recursive: true);
    }

    private void MoveIn(string file)
    {
        var target = Path.Combine(_folder, file);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(Path.Combine(_staging, file), target, overwrite: true);
    }

    private void DeleteStale(string file, string digest)
    {
        var path = Path.Combine(_folder, file);
        if (File.Exists(path) && Manifest.Digest(path) == digest)
            File.Delete(path);
        for (
            var parent = Path.GetDirectoryName(file);
            parent is { Length: > 0 };
            parent = Path.GetDirectoryName(parent)
        )
        {
            DeleteIfEmpty(Path.Combine(_folder, parent));
        }
    }

    private FileStream Lock()
    {
        var path = Path.Combine(_folder, LockFile);
        for (var deadline = DateTime.UtcNow + Patience; ; Thread.Sleep(50))
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
            }
            catch (IOException e) when (IsHeldByAnother(e) && DateTime.UtcNow < deadline)
            {
                // Another build is writing here; wait for it.
            }
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    public static bool IsHeldByAnother(IOException e) => e.HResult is 11 or 35 or unchecked((int)0x80070020);
}
