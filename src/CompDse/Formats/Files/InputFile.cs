namespace CompDse;

/// <summary>
/// A file that may be anything, opened with limits on its size and its lines. The size is checked before reading, and
/// again while reading, for a pipe or a device has none. A Git LFS pointer in the file's place is refused.
/// </summary>
internal sealed class InputFile : Stream
{
    private readonly FileStream _file;
    private readonly string _path;
    private readonly long _largest,
        _longestLine;
    private long _read,
        _line;
    private bool _isInFirstLine = true;

    private InputFile(FileStream file, string path, long largest, long longestLine)
    {
        _file = file;
        _path = path;
        _largest = largest;
        _longestLine = longestLine;
        _isInFirstLine = longestLine < largest;
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _read;
        set => throw new NotSupportedException();
    }

    /// <summary>Opens a file of one of CompDse's own formats, whose first line is short.</summary>
    public static StreamReader Lines(string path, long largest) =>
        Lines(Open(path), path, largest, Limits.BytesInAStoredLine);

    public static StreamReader Lines(FileStream file, string path, long largest, long longestLine)
    {
        var limited = new InputFile(file, path, largest, longestLine);
        try
        {
            RequireSize(path, file.CanSeek ? file.Length : 0, largest);
            return new(limited, bufferSize: 1 << 16);
        }
        catch (CompDseException)
        {
            limited.Dispose();
            throw;
        }
    }

    public static byte[] Bytes(string path, long largest)
    {
        using var limited = new InputFile(Open(path), path, largest, largest);
        var length = limited._file.CanSeek ? limited._file.Length : 0;
        RequireSize(path, length, largest);
        using var bytes = new MemoryStream((int)length);
        limited.CopyTo(bytes);
        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    public static string Text(string path, long largest)
    {
        using var text = new StreamReader(new MemoryStream(Bytes(path, largest)));
        return text.ReadToEnd();
    }

    public static void RequireSize(string path, long length, long largest)
    {
        if (length > largest)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this file has more than {new DataSize(largest)}, the most for its kind. Check that it is the right one.",
                new(path)
            );
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var read = buffer[.._file.Read(buffer)];
        if (_read == 0)
            FileFormats.RefusePointer(_path, read);
        _read += read.Length;
        RequireSize(_path, _read, _largest);
        var first = read.IndexOfAny((byte)'\n', (byte)'\r');
        var last = read.LastIndexOfAny((byte)'\n', (byte)'\r');
        var longest = _isInFirstLine ? Limits.BytesInAFirstLine : _longestLine;
        if (_line + (first < 0 ? read.Length : first) > longest)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"a line has more than {new DataSize(longest)}. Check that this is the right file.",
                new(_path, _isInFirstLine ? 1 : 0)
            );
        }

        (_line, _isInFirstLine) = last < 0 ? (_line + read.Length, _isInFirstLine) : (read.Length - last - 1, false);
        return read.Length;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        base.Dispose(disposing);
    }

    private static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
}
