using System.IO.Compression;
using System.Text;

namespace CompDse.Traces;

/// <summary>How a host's text files are to be read.</summary>
/// <param name="Encoding">That of files without a byte-order mark, if the user has named it.</param>
/// <param name="Columns">The user's own names for columns.</param>
/// <param name="Context">Where findings and progress go.</param>
internal sealed record TextOptions(Encoding? Encoding, Dictionary<string, string> Columns, ReadContext Context)
{
    /// <summary>Only a trace has a file in which its columns can be named.</summary>
    public bool IsTrace { get; init; } = true;
}

/// <summary>
/// The one place where a text trace is opened. It unpacks gzip, finds the encoding, limits the length of lines, and keeps the
/// beginning and the end of the text, to tell what the file is and whether it was cut off.
/// </summary>
internal sealed class TraceText : TextReader
{
    public const int LongestLine = 1_000_000;
    private const int HeadLength = 1 << 16, TailLength = 4096;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly StreamReader _text;
    private readonly ReadProgress _progress;
    private readonly Windows1252Fallback _fallback = new();
    private ReadOnlyMemory<char> _unread;
    private long _characters;
    private (int Number, int Length) _line = (1, 0);

    // Otherwise a gzip file that is cut off just ends early.
    static TraceText() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public TraceText(string path, Encoding? encoding, ReadProgress progress)
    {
        Storage.InputFile.RequireSize(path, new FileInfo(path).Length, Limits.TraceFile);
        (_path, _progress, _file) = (path, progress, new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        try
        {
            Span<byte> start = stackalloc byte[8];
            var isPacked = start[.._file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] is [0x1f, 0x8b, ..];
            Stream Open()
            {
                _file.Position = 0;
                return isPacked ? new GZipStream(_file, CompressionMode.Decompress, leaveOpen: true) : _file;
            }

            start = start[..Open().ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
            _text = new(Open(), Detect(start, encoding), detectEncodingFromByteOrderMarks: true, bufferSize: HeadLength);
            var head = new char[HeadLength];
            Head = new(head, 0, _text.ReadBlock(head));
            _unread = Head.AsMemory();
        }
        catch (InvalidDataException)
        {
            _file.Dispose();
            throw Damaged();
        }
    }

    public string Head { get; }

    /// <summary>The end of what has been read.</summary>
    public string Tail { get; private set; } = "";

    public bool IsAtEnd { get; private set; }

    /// <summary>The number of the line that reading has reached, if lines end in a line feed.</summary>
    public int LinesRead => _line.Number;

    /// <summary>Whether some bytes were not UTF-8, and were read as Windows-1252.</summary>
    public bool HasGuessed => _fallback.WasUsed;

    public override int Read(Span<char> buffer)
    {
        var read = buffer[..(_unread.IsEmpty ? ReadFile(buffer) : ReadHead(buffer))];
        CheckLineLength(read);
        CheckGrowth(read.Length);
        IsAtEnd = read.IsEmpty;
        Tail = read.Length >= TailLength ? new(read[^TailLength..]) : string.Concat(Tail.AsSpan(Math.Max(0, Tail.Length + read.Length - TailLength)), read);
        _progress.Report(_path, _file.Position, _file.Length);
        return read.Length;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    /// <summary>Leaves out the first characters of <see cref="Head"/>. Call it before reading.</summary>
    public void Skip(int characters, int lines) => (_unread, _line) = (_unread[characters..], (1 + lines, 0));

    public IEnumerable<string> Lines()
    {
        var (buffer, begun) = (new char[HeadLength], "");
        while (Read(buffer) is > 0 and var length)
        {
            var lines = string.Concat(begun, buffer.AsSpan(0, length)).Split('\n');
            foreach (var line in lines[..^1])
                yield return line.TrimEnd('\r');
            begun = lines[^1];
        }

        if (begun != "")
            yield return begun;
    }

    protected override void Dispose(bool disposing)
    {
        _text.Dispose();
        _file.Dispose();
        base.Dispose(disposing);
    }

    // A header begins with ASCII, so UTF-16 without a mark shows by its zeros.
    private Encoding Detect(ReadOnlySpan<byte> start, Encoding? named) => start switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [0xef, 0xbb, 0xbf, ..] => Lenient(),
        _ => named ?? Lenient(),
    };

    private Encoding Lenient() => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, _fallback);

    private int ReadHead(Span<char> buffer)
    {
        var length = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..length].CopyTo(buffer);
        _unread = _unread[length..];
        return length;
    }

    private int ReadFile(Span<char> buffer)
    {
        try
        {
            return _text.Read(buffer[..Math.Min(buffer.Length, HeadLength)]);
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    private void CheckLineLength(ReadOnlySpan<char> read)
    {
        var (first, last) = (read.IndexOfAny('\n', '\r'), read.LastIndexOfAny('\n', '\r'));
        if (_line.Length + (first < 0 ? read.Length : first) > LongestLine)
        {
            throw new CompDseException(
                ErrorCode.InputLimit, $"this line is longer than {LongestLine} characters. Check that the file is a trace.", new(_path, _line.Number));
        }

        _line = (_line.Number + read.Count('\n'), last < 0 ? _line.Length + read.Length : read.Length - last - 1);
    }

    private void CheckGrowth(int read)
    {
        if ((_characters += read) > Limits.GzipRatio * (_file.Position + HeadLength))
        {
            throw new CompDseException(
                ErrorCode.InputLimit, $"this file unpacks to over {Limits.GzipRatio} times its size. If it really is a trace, unpack it first.", new(_path));
        }
    }

    private CompDseException Damaged() => new(ErrorCode.TraceTruncated, "the gzip data is damaged or cut off. Copy the file again.", new(_path));
}
