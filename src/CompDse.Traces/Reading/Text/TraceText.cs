using System.Text;

namespace CompDse.Traces;

/// <summary>
/// The one place where a text trace is opened. It refuses other formats, unpacks gzip, finds the encoding and limits
/// the length of lines. It keeps the beginning and the end of the text, to find a header and to tell whether the file
/// was cut off.
/// </summary>
internal sealed class TraceText : TextReader
{
    public const int LongestLine = 1_000_000;

    /// <summary>The characters in <see cref="Head"/>, and the most that are read from the file at once.</summary>
    private const int BlockLength = 1 << 16;

    private const int TailLength = 4096;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly StreamReader _text;
    private readonly ReadProgress _progress;
    private readonly Windows1252Fallback _fallback = new();
    private ReadOnlyMemory<char> _unreadHead;
    private long _charactersRead;

    /// <summary>How many characters have been read of the line that reading has reached.</summary>
    private int _lineLength;

    /// <summary>Opens a file, unless it is recognised as a format that the reader does not take.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">The user's encoding, and where progress goes.</param>
    /// <param name="needed">A noun phrase for what the reader takes, for the error.</param>
    /// <param name="accepts">Whether the reader takes a file whose beginning has this format.</param>
    public TraceText(string path, ReadOptions options, string needed, Func<FileFormat, bool> accepts)
    {
        var start = FileHead.Read(path);
        if (IsOtherFormat(start, accepts))
            throw FileFormats.Refusal(path, FileFormats.OfFile(path), needed);

        _path = path;
        _progress = options.Context.Progress;
        _file = FileHead.Open(path);
        IsPage = ForeignFormats.HtmlPage.IsIn(start);
        try
        {
            var content = Gzip.Unpacking(_file) ?? _file;
            var encoding = ChooseEncoding(start.Bytes, options.Encoding);
            _text = new StreamReader(content, encoding, detectEncodingFromByteOrderMarks: true, BlockLength);

            var block = new char[BlockLength];
            var length = _text.ReadBlock(block);
            Head = new string(block, 0, length);
            _unreadHead = Head.AsMemory();
        }
        catch (InvalidDataException)
        {
            _file.Dispose();
            throw Gzip.Damaged(path);
        }
    }

    /// <summary>Whether the file is an HTML page. The scripts of a page may have lines of any length.</summary>
    public bool IsPage { get; }

    /// <summary>The beginning of the text. Reading starts with it.</summary>
    public string Head { get; }

    /// <summary>The end of what has been read.</summary>
    public string Tail { get; private set; } = "";

    public bool IsAtEnd { get; private set; }

    /// <summary>The number of the line that reading has reached, if lines end in a line feed.</summary>
    public int LineNumber { get; private set; } = 1;

    /// <summary>Whether some bytes were not UTF-8, and were read as Windows-1252.</summary>
    public bool HasGuessedEncoding => _fallback.WasUsed;

    public override int Read(Span<char> buffer)
    {
        var length = _unreadHead.IsEmpty ? ReadFile(buffer) : ReadHead(buffer);
        var block = buffer[..length];
        CheckLineLength(block);
        CountLines(block);

        _charactersRead += length;
        Gzip.CheckGrowth(_charactersRead, _file.Position, _path);

        IsAtEnd = length == 0;
        KeepTail(block);
        _progress.Report(_path, _file.Position, _file.Length);
        return length;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    /// <summary>Leaves out the first characters of <see cref="Head"/>. Call it before reading.</summary>
    public void Skip(int characters, int lines)
    {
        _unreadHead = _unreadHead[characters..];
        LineNumber = 1 + lines;
    }

    /// <summary>
    /// Reads the lines, and cuts each to at most <paramref name="longest"/> characters. A line ends in a line feed, a
    /// carriage return, or both.
    /// </summary>
    public IEnumerable<string> ReadLines(int longest)
    {
        var buffer = new char[BlockLength];

        // A line, and even its ending, may go on in the next block.
        var line = "";
        var followsCarriageReturn = false;
        var unread = buffer.AsMemory(0, Read(buffer));
        while (!unread.IsEmpty)
        {
            var lineEnd = unread.Span.IndexOfAny('\n', '\r');
            if (lineEnd < 0)
            {
                line = Extend(line, unread.Span, longest);
                followsCarriageReturn = false;
                unread = Memory<char>.Empty;
            }
            else
            {
                var ending = unread.Span[lineEnd];
                var completesLastEnding = followsCarriageReturn && lineEnd == 0 && ending == '\n';
                if (!completesLastEnding)
                    yield return Extend(line, unread.Span[..lineEnd], longest);

                line = "";
                followsCarriageReturn = ending == '\r';
                unread = unread[(lineEnd + 1)..];
            }

            if (unread.IsEmpty)
                unread = buffer.AsMemory(0, Read(buffer));
        }

        if (line != "")
            yield return line;
    }

    protected override void Dispose(bool disposing)
    {
        _text.Dispose();
        _file.Dispose();
        base.Dispose(disposing);
    }

    private static bool IsOtherFormat(FileHead start, Func<FileFormat, bool> accepts)
    {
        var format = FileFormats.Of(start);
        if (format is null)
            return FileFormats.IsStructuredOrBinary(start);

        return format != OwnFormats.Empty && !accepts(format);
    }

    private static string Extend(string line, ReadOnlySpan<char> more, int longest)
    {
        var added = Math.Min(more.Length, longest - line.Length);
        return string.Concat(line, more[..added]);
    }

    private Encoding ChooseEncoding(ReadOnlySpan<byte> start, Encoding? usersEncoding)
    {
        var hasUtf8Mark = start.StartsWith(Encoding.UTF8.Preamble);
        if (hasUtf8Mark)
            return Utf8WithFallback();

        return FileHead.Utf16WithoutMark(start) ?? usersEncoding ?? Utf8WithFallback();
    }

    private Encoding Utf8WithFallback() =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, _fallback);

    private int ReadHead(Span<char> buffer)
    {
        var length = Math.Min(buffer.Length, _unreadHead.Length);
        _unreadHead.Span[..length].CopyTo(buffer);
        _unreadHead = _unreadHead[length..];
        return length;
    }

    private int ReadFile(Span<char> buffer)
    {
        try
        {
            return _text.Read(buffer[..Math.Min(buffer.Length, BlockLength)]);
        }
        catch (InvalidDataException)
        {
            throw Gzip.Damaged(_path);
        }
    }

    // A block is shorter than the limit, so only a line that began in an earlier block can be too long.
    private void CheckLineLength(ReadOnlySpan<char> block)
    {
        var firstEnding = block.IndexOfAny('\n', '\r');
        var restOfLine = firstEnding < 0 ? block.Length : firstEnding;
        if (!IsPage && _lineLength + restOfLine > LongestLine)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this line is longer than {LongestLine} characters. Check that the file is a trace.",
                new(_path, LineNumber)
            );
        }
    }

    private void CountLines(ReadOnlySpan<char> block)
    {
        var lastEnding = block.LastIndexOfAny('\n', '\r');
        _lineLength = lastEnding < 0 ? _lineLength + block.Length : block.Length - lastEnding - 1;
        LineNumber += block.Count('\n');
    }

    private void KeepTail(ReadOnlySpan<char> block)
    {
        var fromBlock = Math.Min(block.Length, TailLength);
        var fromOldTail = Math.Min(Tail.Length, TailLength - fromBlock);
        Tail = string.Concat(Tail.AsSpan(Tail.Length - fromOldTail), block[^fromBlock..]);
    }
}
