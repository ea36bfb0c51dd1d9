using System.Security.Cryptography;
using System.Text;
using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>
/// Gives a digest that changes whenever one of a list of files changes. MSBuild's own check is not enough: it sees the
/// time of a symbolic link and not of its target, and some tools give every file the same time.
/// </summary>
public sealed class DigestFiles : Microsoft.Build.Utilities.Task
{
    /// <summary>
    /// Every build pays for this task, so a larger file is known by its real path, its length and its time alone.
    /// </summary>
    private const int MostBytesRead = 4_000_000;

    /// <summary>A longer chain of symbolic links is taken for a loop, as Linux does.</summary>
    private const int MostLinks = 40;

    /// <summary>The files, which need not exist.</summary>
    public ITaskItem[] Files { get; set; } = [];

    /// <summary>The digest of all the files.</summary>
    [Output]
    public string Digest { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute()
    {
        var descriptions = Files.Select(file => Describe(file.GetMetadata("FullPath")));
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', descriptions));
        Digest = Convert.ToHexStringLower(SHA256.HashData(bytes));
        return true;
    }

    private static string Describe(string path)
    {
        try
        {
            var file = new FileInfo(RealPath(path));
            return FormattableString.Invariant(
                $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks} {ContentDigest(file)}"
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The reader that needs the file says what is wrong with it.
            return $"{path} unreadable";
        }
    }

    private static string ContentDigest(FileInfo file)
    {
        // A named pipe has no length, and opening it would wait for a writer.
        if (file.Length is 0 or > MostBytesRead)
            return "";

        using var content = file.OpenRead();
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    /// <summary>
    /// The path with all symbolic links resolved. The folder is resolved first, since a relative link starts from its
    /// real folder.
    /// </summary>
    private static string RealPath(string path, int linksFollowed = 0)
    {
        var parent = Path.GetDirectoryName(path);
        if (parent is null)
            return path;

        var realFolder = RealPath(parent, linksFollowed);
        var entry = Path.GetFullPath(Path.Combine(realFolder, Path.GetFileName(path)));
        var linkTarget = new FileInfo(entry).LinkTarget;
        if (linkTarget is null)
            return entry;
        if (linksFollowed >= MostLinks)
            throw new IOException("The links form a loop.");

        return RealPath(Path.Combine(realFolder, linkTarget), linksFollowed + 1);
    }
}
