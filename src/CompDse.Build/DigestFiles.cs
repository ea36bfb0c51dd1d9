using System.Security.Cryptography;
using System.Text;
using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>
/// Gives a text that changes when any of some files does. MSBuild's own time stamps are those of a symbolic link and
/// not of its target, and some tools give every file the same time.
/// </summary>
public sealed class DigestFiles : Microsoft.Build.Utilities.Task
{
    /// <summary>
    /// Every build pays for this task, so a larger file is known by its real path, its length and its time alone.
    /// </summary>
    private const int MostBytesRead = 4_000_000;

    /// <summary>The files, which need not exist.</summary>
    public ITaskItem[] Files { get; set; } = [];

    /// <summary>The digest of them all.</summary>
    [Output]
    public string Digest { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute()
    {
        var descriptions = Files.Select(file => Describe(file.GetMetadata("FullPath")));
        Digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', descriptions))));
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
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The reader that needs the file says what is wrong with it.
            return $"{path} unreadable";
        }
    }

    // A pipe has no length, and must not be opened.
    private static string ContentDigest(FileInfo file)
    {
        if (file.Length is 0 or > MostBytesRead)
            return "";

        using var content = file.OpenRead();
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    /// <summary>
    /// The path without links. The folder is resolved first, since a relative link starts from its real folder.
    /// </summary>
    private static string RealPath(string path, int linksFollowed = 0)
    {
        const int MostLinks = 40;
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;

        var folder = RealPath(parent, linksFollowed);
        var entry = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path)));
        if (new FileInfo(entry).LinkTarget is not { } target)
            return entry;
        return linksFollowed < MostLinks
            ? RealPath(Path.Combine(folder, target), linksFollowed + 1)
            : throw new IOException("The links form a loop.");
    }
}
