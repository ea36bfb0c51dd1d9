namespace CompDse;

/// <summary>
/// Reads an untrusted file, with limits on its size and on the length of its lines. The size is checked before reading,
/// and again while reading, because a pipe or a device has no size. A Git LFS pointer in the file's place is refused.
/// </summary>
internal sealed class InputFile : Stream
{
    private const int BufferSize = 1 << 16;

    private readonly FileStream _file;
    private readonly string _path;
    private readonly long _maxSize;
    private readonly long _maxLineLength;
    private long _bytesRead;
    private long _currentLineLength;

    /// <summary>Whether the stricter limit for a first line applies. It never does if lines have no limit.</summary>
    private bool _isInFirstLine;

    private InputFile(FileStream file, string path, long maxSize, long maxLineLength)
    {
        _file = file;
        _path = path;
        _maxSize = maxSize;
        _maxLineLength = maxLineLength;
        _isInFirstLine = maxLineLength < maxSize;
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _bytesRead;
        set => throw new NotSupportedException();
    }

    /// <summary>Opens a file of one of CompDse's own formats, whose first line is short.</summary>
    public static StreamReader Lines(string path, long largest) =>
        Lines(Open(path), path, largest, Limits.BytesInAStoredLine);

    /// <summary>
    /// Reads an open file by lines. The reader takes over the file, which is closed if it is too large.
    /// </summary>
    public static StreamReader Lines(FileStream file, string path, long largest, long longestLine)
    {
        var limited = new InputFile(file, path, largest, longestLine);
        try
        {
            RequireSize(path, SizeOrZero(file), largest);
            return new StreamReader(limited, bufferSize: BufferSize);
        }
        catch (CompDseException)
        {
            limited.Dispose();
            throw;
        }
    }

    /// <summary>Reads a whole file, whose lines may have any length.</summary>
    public static byte[] Bytes(string path, long largest)
    {
        using var limited = new InputFile(Open(path), path, largest, maxLineLength: largest);
        var size = SizeOrZero(limited._file);
        RequireSize(path, size, largest);

        using var bytes = new MemoryStream((int)size);
        limited.CopyTo(bytes);

        // A regular file fills the buffer exactly, which saves a copy.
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
        var count = _file.Read(buffer);
        var chunk = buffer[..count];
        if (_bytesRead == 0)
            FileFormats.RefusePointer(_path, chunk);

        _bytesRead += count;
        RequireSize(_path, _bytesRead, _maxSize);
        CheckLineLength(chunk);
        return count;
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

    private static long SizeOrZero(FileStream file) => file.CanSeek ? file.Length : 0;

    /// <summary>
    /// Checks the line that runs into a chunk, and begins to count the line that runs out of it. The lines between need
    /// no check, since a chunk is far shorter than the limit.
    /// </summary>
    private void CheckLineLength(ReadOnlySpan<byte> chunk)
    {
        var firstBreak = chunk.IndexOfAny((byte)'\n', (byte)'\r');
        var hasBreak = firstBreak >= 0;
        var lineLength = _currentLineLength + (hasBreak ? firstBreak : chunk.Length);
        var limit = _isInFirstLine ? Limits.BytesInAFirstLine : _maxLineLength;
        if (lineLength > limit)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"a line has more than {new DataSize(limit)}. Check that this is the right file.",
                new Location(_path, _isInFirstLine ? 1 : 0)
            );
        }

        if (!hasBreak)
        {
            _currentLineLength = lineLength;
            return;
        }

        var lastBreak = chunk.LastIndexOfAny((byte)'\n', (byte)'\r');
        _currentLineLength = chunk.Length - lastBreak - 1;
        _isInFirstLine = false;
    }
}
