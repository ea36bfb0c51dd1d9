using System.Formats.Tar;
using System.IO.Compression;

namespace CompDse.Tests;

/// <summary>Packs files as users do.</summary>
internal static class Archives
{
    /// <summary>What liblzma made of a tar archive whose file <c>run/execution.csv</c> has two records.</summary>
    public static readonly byte[] TarXz = Convert.FromBase64String(
        "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGc4Cf/AI9dADkdSfwNcF8QE1iFELD1CidyeC9borCgVPRyR32RMz0dORu332HDIRH2Jp1e"
            + "uYgZn1Q5edHmbYDJdTV7eEEM8O7EL5uSpndnwJk90+TKnCXoGM1VgId0Z4FLQa3AMks+aJolJZdtbG+JcrsvPM+c1ed2KeEBramC"
            + "rU43uqenJBudtDQ8WqyMOtFyiUrCO9wAAAAapNzQ6BTjugABqwGAUAAAy4QLDLHEZ/sCAAAAAARZWg=="
    );

    /// <summary>The files below a folder, as an archive of the kind that a file name's ending says.</summary>
    public static byte[] Of(string folder, string name)
    {
        var bytes = new MemoryStream();
        if (name.EndsWith(".zip", StringComparison.Ordinal))
            ZipFile.CreateFromDirectory(folder, bytes, CompressionLevel.NoCompression, includeBaseDirectory: false);
        else
            TarFile.CreateFromDirectory(folder, bytes, includeBaseDirectory: false);
        return name.EndsWith("gz", StringComparison.Ordinal) ? FormatSamples.Packed(bytes.ToArray()) : bytes.ToArray();
    }

    public static byte[] Tar(params IEnumerable<TarEntry> entries)
    {
        var bytes = new MemoryStream();
        using (var tar = new TarWriter(bytes))
        {
            foreach (var entry in entries)
                tar.WriteEntry(entry);
        }

        return bytes.ToArray();
    }

    public static TarEntry FileEntry(string name, byte[] content) =>
        new GnuTarEntry(TarEntryType.RegularFile, name)
        {
            DataStream = new MemoryStream(content),
            ModificationTime = DateTimeOffset.UnixEpoch,
        };

    public static string WriteBytes(this Scratch scratch, string path, byte[] content)
    {
        File.WriteAllBytes(scratch[path], content);
        return scratch[path];
    }
}
