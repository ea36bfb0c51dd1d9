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
/// The one place where a text trace is opened. It refuses other formats, unpacks gzip, finds the encoding and limits
/// the length of lines. It keeps the beginning and the end of the text, to find a header and to tell whether the file
/// was cut off.
/// </summary>
internal sealed class TraceText : TextReader
{
    public const int LongestLine = 1_000_000;
    private const int HeadLength = 1 << 16,
        TailLength = 4096;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly StreamReader _text;
    private readonly ReadProgress _progress;
    private readonly Windows1252Fallback _fallback = new();
    private ReadOnlyMemory<char> _unread;
    private long _characters;
    private (int Number, int Length) _line = (1, 0);

    /// <summary>Opens a table.</summary>
    public TraceText(string path, Encoding? encoding, ReadProgress progress)
        : this(
            path,
            encoding,
            progress,
            "a table in CSV (a trace, or delays with the columns time,size,delay)",
            IsTable
        ) { }

    private TraceText(
        string path,
        Encoding? encoding,
        ReadProgress progress,
        string needed,
        Func<FileFormat?, bool> accepts
    )
    {
        var start = FileHead.Read(path);
        var format = FileFormats.Of(start);
        var isOther = format is null
            ? FileFormats.IsStructuredOrBinary(start)
            : format != OwnFormats.Empty && !accepts(format);
        if (isOther)
            throw FileFormats.Refusal(path, FileFormats.OfFile(path), needed);

        _path = path;
        _progress = progress;
        _file = FileHead.Open(path);
        IsPage = ForeignFormats.HtmlPage.IsIn(start);
        try
        {
            _text = new(
                Gzip.Unpacking(_file) ?? _file,
                Detect(start.Bytes, encoding),
                detectEncodingFromByteOrderMarks: true,
                bufferSize: HeadLength
            );
            var head = new char[HeadLength];
            Head = new(head, 0, _text.ReadBlock(head));
            _unread = Head.AsMemory();
        }
        catch (InvalidDataException)
        {
            _file.Dispose();
            throw Gzip.Damaged(path);
        }
    }

    /// <summary>Whether the file is an HTML page. The scripts of a page may have lines of any length.</summary>
    public bool IsPage { get; }

    public string Head { get; }

    /// <summary>The end of what has been read.</summary>
    public string Tail { get; private set; } = "";

    public bool IsAtEnd { get; private set; }

    /// <summary>The number of the line that reading has reached, if lines end in a line feed.</summary>
    public int LinesRead => _line.Number;

    /// <summary>Whether some bytes were not UTF-8, and were read as Windows-1252.</summary>
    public bool HasGuessed => _fallback.WasUsed;

    /// <summary>Opens the text of perf, ftrace or systrace.</summary>
    public static TraceText OfKernel(string path, Encoding? encoding, ReadProgress progress) =>
        new(path, encoding, progress, "text from perf or ftrace", format =>
            format == OwnFormats.KernelText || FileFormats.MayBeKernelText(format)
        );

    public override int Read(Span<char> buffer)
    {
        var read = buffer[..(_unread.IsEmpty ? ReadFile(buffer) : ReadHead(buffer))];
        CheckLineLength(read);
        _characters += read.Length;
        Gzip.CheckGrowth(_characters, _file.Position, _path);
        IsAtEnd = read.IsEmpty;
        Tail =
            read.Length >= TailLength
                ? new(read[^TailLength..])
                : string.Concat(Tail.AsSpan(Math.Max(0, Tail.Length + read.Length - TailLength)), read);
        _progress.Report(_path, _file.Position, _file.Length);
        return read.Length;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    /// <summary>Leaves out the first characters of <see cref="Head"/>. Call it before reading.</summary>
    public void Skip(int characters, int lines)
    {
        _unread = _unread[characters..];
        _line = (1 + lines, 0);
    }

    /// <summary>The lines, each cut to at most <paramref name="longest"/> characters.</summary>
    public IEnumerable<string> Lines(int longest)
    {
        var buffer = new char[HeadLength];
        var begun = "";
        for (var length = Read(buffer); length > 0; length = Read(buffer))
        {
            // A carriage return at the end of a block is held back, since its line feed may begin the next block.
            var block = string.Concat(begun, buffer.AsSpan(0, length));
            var held = block.EndsWith('\r') ? "\r" : "";
            var lines = block[..^held.Length].Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r');
            foreach (var line in lines[..^1])
                yield return Cut(line);
            begun = Cut(lines[^1]) + held;
        }

        if (begun != "")
            yield return begun.TrimEnd('\r');

        string Cut(string line) => line.Length <= longest ? line : line[..longest];
    }

    protected override void Dispose(bool disposing)
    {
        _text.Dispose();
        _file.Dispose();
        base.Dispose(disposing);
    }

    private static bool IsTable(FileFormat? format) =>
        format == OwnFormats.ExecutionTable || format == OwnFormats.StatusTable || format == OwnFormats.DelayTable;

    private Encoding Detect(ReadOnlySpan<byte> start, Encoding? named)
    {
        if (start is [0xef, 0xbb, 0xbf, ..])
            return Lenient();
        return FileHead.Utf16WithoutMark(start) ?? named ?? Lenient();
    }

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
            throw Gzip.Damaged(_path);
        }
    }

    private void CheckLineLength(ReadOnlySpan<char> read)
    {
        var first = read.IndexOfAny('\n', '\r');
        var last = read.LastIndexOfAny('\n', '\r');
        if (!IsPage && _line.Length + (first < 0 ? read.Length : first) > LongestLine)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this line is longer than {LongestLine} characters. Check that the file is a trace.",
                new(_path, _line.Number)
            );
        }

        _line = (_line.Number + read.Count('\n'), last < 0 ? _line.Length + read.Length : read.Length - last - 1);
    }
}
