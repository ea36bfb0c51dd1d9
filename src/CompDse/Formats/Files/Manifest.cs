using System.Security.Cryptography;
using System.Text;

namespace CompDse;

/// <summary>The list of the files that CompDse wrote in a folder, each with a digest of what it wrote.</summary>
internal sealed class Manifest(string kind)
{
    public const string FileName = ".compdse-files";
    private const string Magic = "compdse-files";
    private const int Version = 1;
    private const int DigestBytes = 16;
    private const int DigestLength = 2 * DigestBytes;
    private const int BufferSize = 1 << 16;

    /// <summary>What the folder holds, so that one kind of output never replaces another.</summary>
    public string Kind => kind;

    /// <summary>The digest of each file, by its path relative to the folder and with forward slashes.</summary>
    public SortedDictionary<string, string> Digests { get; } = new(StringComparer.Ordinal);

    /// <summary>Reads a folder's manifest, or returns null if the folder has none.</summary>
    public static Manifest? Read(string folder, string name = FileName)
    {
        var path = Path.Combine(folder, name);
        if (!File.Exists(path))
            return null;

        using var text = InputFile.Lines(path, Limits.ListOfFiles);
        var header = text.ReadLine();
        FormatHeader.Check(header, Magic, Version, path);

        var manifest = new Manifest(kind: header!.Split(' ')[^1]);
        var lineNumber = 1;
        while (text.ReadLine() is { } line)
        {
            lineNumber++;
            if (line == "")
                continue;

            if (
                line.Split(' ', 2) is not [var digest, var file]
                || digest.Length != DigestLength
                || !StaysInsideFolder(file)
            )
            {
                throw new CompDseException(
                    ErrorCode.ModelSyntax,
                    "this list of files is damaged. Restore it, or delete its folder.",
                    new Location(path, lineNumber)
                );
            }

            manifest.Digests[file] = digest;
        }

        return manifest;
    }

    /// <summary>Hashes a file without its carriage returns, as git may add them on checkout.</summary>
    /// <param name="path">The file.</param>
    /// <param name="salt">A text that is hashed first, to set apart files that must not replace each other.</param>
    public static string Digest(string path, string salt = "")
    {
        using var sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        sha.AppendData(Encoding.UTF8.GetBytes(salt));

        using var file = SingleFile.IsEmptyOrPipe(path) ? Stream.Null : File.OpenRead(path);
        var buffer = new byte[BufferSize];
        var count = file.Read(buffer);
        while (count > 0)
        {
            ReadOnlySpan<byte> chunk = buffer.AsSpan(0, count);
            foreach (var range in chunk.Split((byte)'\r'))
                sha.AppendData(chunk[range]);
            count = file.Read(buffer);
        }

        return Convert.ToHexStringLower(sha.GetHashAndReset(), 0, DigestBytes);
    }

    public void Write(TextWriter text)
    {
        text.WriteLine($"{Magic} {Version} {kind}");
        foreach (var (file, digest) in Digests)
            text.WriteLine($"{digest} {file}");
    }

    private static bool StaysInsideFolder(string file) =>
        !Path.IsPathRooted(file) && !file.Split('/', '\\').Any(part => part is ".." or "");
}
