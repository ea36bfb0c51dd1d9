using System.Security.Cryptography;

namespace CompDse;

/// <summary>The list of the files that CompDse wrote in a folder, each with a digest of what it wrote.</summary>
internal sealed class Manifest(string kind)
{
    public const string FileName = ".compdse-files";
    private const string Magic = "compdse-files";
    private const int Version = 1;

    /// <summary>What the folder holds, so that one kind of output never replaces another.</summary>
    public string Kind => kind;

    /// <summary>By path, relative to the folder and with forward slashes.</summary>
    public SortedDictionary<string, string> Digests { get; } = new(StringComparer.Ordinal);

    public static Manifest? Read(string folder, string name = FileName)
    {
        var path = Path.Combine(folder, name);
        if (!File.Exists(path))
            return null;

        using var text = InputFile.Lines(path, Limits.ListOfFiles);
        var header = text.ReadLine();
        FormatHeader.Check(header, Magic, Version, path);
        var manifest = new Manifest(header!.Split(' ')[^1]);
        for (var number = 2; text.ReadLine() is { } line; number++)
        {
            if (line.Split(' ', 2) is [{ Length: 32 } digest, var file] && StaysInside(file))
                manifest.Digests[file] = digest;
            else if (line != "")
            {
                throw new CompDseException(
                    ErrorCode.ModelSyntax,
                    "this list of files is damaged. Restore it, or delete its folder.",
                    new(path, number)
                );
            }
        }

        return manifest;
    }

    /// <summary>Carriage returns do not count, as git may add them on checkout.</summary>
    /// <param name="path">The file. A pipe has no length, and must not be opened.</param>
    /// <param name="salt">Sets apart files that must not replace each other.</param>
    public static string Digest(string path, string salt = "")
    {
        using var sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        sha.AppendData(System.Text.Encoding.UTF8.GetBytes(salt));
        using var file = new FileInfo(path) is { Length: 0, LinkTarget: null } ? Stream.Null : File.OpenRead(path);
        var buffer = new byte[1 << 16];
        while (file.Read(buffer) is > 0 and var length)
        {
            foreach (var run in ((ReadOnlySpan<byte>)buffer.AsSpan(0, length)).Split((byte)'\r'))
                sha.AppendData(buffer.AsSpan(0, length)[run]);
        }

        return Convert.ToHexStringLower(sha.GetHashAndReset(), 0, 16);
    }

    public void Write(TextWriter text)
    {
        text.WriteLine($"{Magic} {Version} {kind}");
        foreach (var (file, digest) in Digests)
            text.WriteLine($"{digest} {file}");
    }

    private static bool StaysInside(string file) =>
        !Path.IsPathRooted(file) && !file.Split('/', '\\').Any(part => part is ".." or "");
}
