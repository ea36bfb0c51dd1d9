using System.IO.Compression;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>One .amxmi file, which holds a whole model or a part of one.</summary>
internal sealed partial class AmaltheaFile
{
    public const string Extension = ".amxmi";

    private AmaltheaFile(string path, AmaltheaElement root)
    {
        Path = path;
        Root = root;
        Elements = root.WithDescendants();
    }

    public string Path { get; }

    public AmaltheaElement Root { get; }

    public List<AmaltheaElement> Elements { get; }

    public static bool HasExtension(string path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>APP4MC can save a model as a zip archive of one file, under the usual extension.</summary>
    public static bool IsZipped(FileHead head) => head.Extension == Extension && head.StartsWith("PK\u0003\u0004"u8);

    /// <summary>Whether a file is an Amalthea model from before APP4MC 0.9, which has another hardware model.</summary>
    public static bool HasOldSchema(FileHead head) => head.IsXml && OldNamespace().IsMatch(head.Text);

    public static AmaltheaFile Read(string path)
    {
        var counted = ElementFile.Counted(ReadText(path), Limits.ElementsInAnAmaltheaFile, path);
        var root = XmiParser.Parse(counted, path, ErrorCode.AmaltheaFile, "Amalthea model", editor: "APP4MC");
        return new(path, new(root, path));
    }

    public static string ReadText(string path)
    {
        if (!File.Exists(path))
            throw new CompDseException(ErrorCode.AmaltheaFile, "there is no such file. Check the path.", new(path));

        var bytes = Gzip.Unpacked(InputFile.Bytes(path, Limits.AmaltheaFile), Limits.AmaltheaFile, path);
        if (IsZipped(FileHead.Of(bytes, path)))
            bytes = Unzipped(bytes, path);

        // The content alone counts here, so that an archive within the archive is refused.
        var format = FileFormats.Of(FileHead.Of(bytes, path: ""));
        if (format != AmaltheaImporter.ModelFile)
            throw FileFormats.Refusal(path, format, AmaltheaImporter.ModelFile.Name);

        return ElementFileDecoder.Decode(bytes, path);
    }

    private static byte[] Unzipped(byte[] bytes, string path)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries is not [var entry])
                throw BadArchive("this zip archive does not hold exactly one file. Unpack it, and name the model.");

            InputFile.RequireSize(path, entry.Length, Limits.AmaltheaFile);
            Gzip.CheckGrowth(entry.Length, bytes.Length, path);
            var content = new byte[entry.Length];
            using var unpacking = entry.Open();
            unpacking.ReadExactly(content);
            return content;
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or NotSupportedException or OverflowException)
        {
            throw BadArchive("this zipped model is damaged or cut off. Copy the file again.");
        }

        CompDseException BadArchive(string message) => new(ErrorCode.AmaltheaFile, message, new(path));
    }

    [GeneratedRegex(
        """xmlns[:\w]*\s*=\s*["'][^"']*(?:amalthea\.itea2\.org|app4mc\.eclipse\.org/amalthea/0\.[0-8]\.)"""
    )]
    private static partial Regex OldNamespace();
}
