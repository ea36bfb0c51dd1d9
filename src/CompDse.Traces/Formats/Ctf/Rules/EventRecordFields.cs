using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace CompDse.Traces.Ctf;

/// <summary>
/// Shows a CTF event as an execution record, by filling in the templates of one rule. In a template, the placeholder
/// <c>{field}</c> stands for the text of that field, and <c>{field:ipv4}</c> for the field as an IPv4 address.
/// </summary>
internal sealed partial class EventRecordFields : IRecordFields
{
    private const string Ipv4Format = ":ipv4";
    private const int BytesInIpv4Address = 4;

    private readonly string _eventName;
    private readonly bool _allowsMissingFields;

    /// <summary>
    /// For each part, the pieces of its template, or null if it has no template. Literal text and placeholders
    /// alternate, with literal text first and last.
    /// </summary>
    private readonly string[]?[] _piecesByPart = new string[]?[Enum.GetValues<RecordPart>().Length];

    private readonly StringBuilder _joinedPieces = new();

    public EventRecordFields(string eventName, Dictionary<RecordPart, string> templates, bool allowsMissingFields)
    {
        _eventName = eventName;
        _allowsMissingFields = allowsMissingFields;

        // The names of fields are interned too, so that a name that matches is found by its reference.
        foreach (var (part, template) in templates)
            _piecesByPart[(int)part] = Array.ConvertAll(Placeholder().Split(template), string.Intern);
    }

    /// <summary>The stream whose current event is shown.</summary>
    public CtfStream Stream { get; set; } = null!;

    public Location Location => new(Stream.Path);

    public ReadOnlySpan<char> this[RecordPart part] =>
        _piecesByPart[(int)part] switch
        {
            null => [],
            [var literal] => literal,
            ["", var placeholder, ""] => TextOf(placeholder),
            var pieces => Join(pieces),
        };

    /// <summary>Reads the id of the event's thread, which is 0 if the event has none.</summary>
    public long ReadThreadId()
    {
        if (HasTemplate(RecordPart.Thread))
            return ReadWhole(RecordPart.Thread);

        return Stream.Number("vtid") ?? Stream.Number("tid") ?? Stream.Number("perf_tid") ?? 0;
    }

    public ReadOnlySpan<char> ReadProcessName()
    {
        var name = HasTemplate(RecordPart.Process) ? this[RecordPart.Process] : Stream.TextOrEmpty("procname");
        if (name.IsEmpty)
            throw NoProcessName();

        return name;
    }

    public long ReadWhole(RecordPart part)
    {
        if (!FieldText.TryWhole(this[part], out var value))
            throw Invalid(part, "a whole number of zero or more");

        return value;
    }

    public long ReadNanoseconds(RecordPart part)
    {
        if (!FieldText.TrySeconds(this[part], out var nanoseconds))
            throw Invalid(part, "a number");

        return nanoseconds;
    }

    public bool HasField(string placeholder) => Stream.HasField(WithoutFormat(placeholder));

    /// <summary>The text that a placeholder stands for.</summary>
    public ReadOnlySpan<char> TextOf(string placeholder)
    {
        var name = WithoutFormat(placeholder);
        var index = Stream.Fields.Find(name);
        if (index == DecodedFields.None)
        {
            if (!_allowsMissingFields)
                throw UnknownField(name);

            return [];
        }

        var hasFormat = name.Length < placeholder.Length;
        return hasFormat ? AsIpv4Address(Stream.Fields[index]) : Stream.Text(Stream.Fields[index]);
    }

    public CompDseException Invalid(RecordPart part, string expected) =>
        new(
            ErrorCode.TraceValue,
            $"the event '{_eventName}' at {Period.Seconds(Stream.Time)} s "
                + $"gives '{FieldText.Excerpt(this[part])}' as its {RecordParts.Key(part)}. "
                + $"It must be {expected}; correct the trace point or {TracePoints.FileName}.",
            Location
        );

    private static string WithoutFormat(string placeholder) =>
        placeholder.EndsWith(Ipv4Format, StringComparison.Ordinal) ? placeholder[..^Ipv4Format.Length] : placeholder;

    private bool HasTemplate(RecordPart part) => _piecesByPart[(int)part] is not null;

    private string Join(string[] pieces)
    {
        _joinedPieces.Clear();
        for (var index = 0; index < pieces.Length; index++)
        {
            var isLiteral = index % 2 == 0;
            _joinedPieces.Append(isLiteral ? pieces[index] : TextOf(pieces[index]));
        }

        return _joinedPieces.ToString();
    }

    private string AsIpv4Address(in Field field)
    {
        var isInteger = field.Class is NumberClass { IsFloat: false };
        if (isInteger && field.Integer >= int.MinValue && field.Integer <= uint.MaxValue)
        {
            var inNetworkOrder = (uint)IPAddress.HostToNetworkOrder((int)field.Value);
            return new IPAddress(inNetworkOrder).ToString();
        }

        if (field is { Class: BytesClass { Encoding: null }, Length: BytesInIpv4Address })
            return new IPAddress(Stream.Bytes(field)).ToString();

        throw new CompDseException(
            ErrorCode.TraceValue,
            $"the field '{field.Member.Name}' of '{_eventName}' is '{FieldText.Excerpt(Stream.Text(field))}', "
                + $"which is neither 32 bits nor four bytes. Remove its '{Ipv4Format}' in {TracePoints.FileName}.",
            Location
        );
    }

    private CompDseException NoProcessName() =>
        new(
            ErrorCode.TraceValue,
            $"the event '{_eventName}' does not name its process. "
                + "Record with 'lttng add-context -u -t procname -t vtid', "
                + $"or set \"process\" in {TracePoints.FileName}.",
            Location
        );

    private CompDseException UnknownField(string name)
    {
        var knownNames = Enumerable.Range(0, Stream.Fields.Count).Select(index => Stream.Fields[index].Member.Name);
        var remedy = $"Correct {TracePoints.FileName}.";
        return Spelling.Unknown($"field of '{_eventName}' named", name, knownNames, remedy, Location);
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
