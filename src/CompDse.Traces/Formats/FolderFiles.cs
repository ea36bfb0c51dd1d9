using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>The files directly in one folder. The content of each is recognised only once.</summary>
internal sealed class FolderFiles(string folder)
{
    private readonly Dictionary<string, FileFormat?> _contentByFile = [];

    public string Folder => folder;

    public List<string> Paths { get; } = FolderSearch.VisibleFiles(folder);

    /// <summary>Whether the folder is itself a CTF trace, whose streams are files without an extension.</summary>
    public bool HasCtfStreams { get; } = File.Exists(Path.Combine(folder, MetadataFile.Name));

    /// <summary>
    /// The format of a file's content, or null if it is unknown. A file that cannot be read is an error.
    /// </summary>
    public FileFormat? ContentOf(string file)
    {
        if (!_contentByFile.TryGetValue(file, out var content))
        {
            content = FileFormats.OfFile(file);
            _contentByFile[file] = content;
        }

        return content;
    }

    /// <summary>The format of a file that nobody has asked to read, and that must therefore cause no error.</summary>
    public FileFormat? ContentOfUnreadFile(string file) =>
        _contentByFile.TryGetValue(file, out var content) ? content : FolderFormats.OfOtherFile(file);
}
