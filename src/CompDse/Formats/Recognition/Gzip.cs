using System.IO.Compression;

namespace CompDse;

/// <summary>Opens files that are packed with gzip.</summary>
internal static class Gzip
{
    // Without this switch, a gzip file that is cut off just ends early.
    static Gzip() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public static bool IsIn(ReadOnlySpan<byte> start) => start is [0x1f, 0x8b, ..];

    /// <summary>
    /// Rewinds a file, and gives a stream that unpacks it. Disposing of that stream leaves the file open.
    /// </summary>
    /// <returns>The stream, or null if the file is not packed.</returns>
    public static Stream? Unpacking(Stream file)
    {
        Span<byte> start = stackalloc byte[2];
        file.Position = 0;
        var length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        if (!IsIn(start[..length]))
            return null;

        return new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
    }

    /// <summary>
    /// Unpacks a file that is in memory, to at most <paramref name="largest"/> bytes. A file that is not packed is
    /// returned as it is.
    /// </summary>
    public static byte[] Unpacked(byte[] bytes, long largest, string path)
    {
        using var unpacking = Unpacking(new MemoryStream(bytes));
        if (unpacking is null)
            return bytes;

        using var content = new MemoryStream();
        var buffer = new byte[FileHead.Length];
        try
        {
            var length = unpacking.Read(buffer);
            while (length > 0)
            {
                InputFile.RequireSize(path, content.Length + length, largest);
                CheckGrowth(content.Length + length, bytes.Length, path);
                content.Write(buffer, 0, length);
                length = unpacking.Read(buffer);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged(path);
        }

        return content.ToArray();
    }

    /// <summary>
    /// Refuses a file that unpacks to far more than any trace does, since it would only fill the memory.
    /// </summary>
    public static void CheckGrowth(long unpacked, long packed, string path)
    {
        if (unpacked > Limits.GzipRatio * (packed + FileHead.Length))
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this file unpacks to over {Limits.GzipRatio} times its size. If it is the right file, unpack it first.",
                new(path)
            );
        }
    }

    public static CompDseException Damaged(string path) =>
        new(ErrorCode.TraceTruncated, "the gzip data is damaged or cut off. Copy the file again.", new(path));
}
