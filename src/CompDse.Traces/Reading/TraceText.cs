namespace CompDse.Traces;

/// <summary>The text of a trace file. It remembers its end, to tell whether the file was cut off.</summary>
internal sealed class TraceText(string path) : TextReader
{
    private const int TailLength = 4096;

    private readonly StreamReader _text = new(path);
    private string _tail = "";

    public override int Read(Span<char> buffer)
    {
        var read = buffer[.._text.Read(buffer)];
        _tail = string.Concat(_tail.AsSpan(Math.Min(_tail.Length, Math.Max(0, _tail.Length + read.Length - TailLength))), read[Math.Max(0, read.Length - TailLength)..]);
        return read.Length;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    /// <summary>Whether the text ends, without a line break, in a field that is only the beginning of what the lines above end in.</summary>
    public bool EndsInMidField(char separator)
    {
        var fields = _tail.Split('\n').Select(line => line[(line.LastIndexOf(separator) + 1)..].TrimEnd('\r')).ToArray();
        return fields is [_, .. var above, { Length: > 0 } last]
            && !above.Contains(last) && above.Any(field => field.StartsWith(last, StringComparison.Ordinal));
    }

    protected override void Dispose(bool disposing)
    {
        _text.Dispose();
        base.Dispose(disposing);
    }
}
