using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace CompDse.Traces.Ctf;

/// <summary>How a CTF event becomes an execution record. Each part of the record is a text in which <c>{field}</c> stands for that field.</summary>
internal sealed partial class TracePointRule : IRecordFields
{
    private readonly Dictionary<string, string> _conditions;
    private readonly string[]?[] _templates = new string[]?[Enum.GetValues<RecordPart>().Length];
    private readonly bool _isLenient;
    private readonly StringBuilder _joined = new();
    private CtfStream _event = null!;

    /// <param name="name">The event's name.</param>
    /// <param name="parts">The texts.</param>
    /// <param name="conditions">Fields and the values that they must have for the rule to apply.</param>
    /// <param name="isLenient">Whether a field that the event lacks counts as empty.</param>
    public TracePointRule(string name, Dictionary<RecordPart, string> parts, Dictionary<string, string> conditions, bool isLenient = false)
    {
        (Event, _conditions, _isLenient) = (name, conditions, isLenient);

        // Text and fields alternate, with text first and last.
        foreach (var (part, template) in parts)
            _templates[(int)part] = Array.ConvertAll(Placeholder().Split(template), string.Intern);
    }

    public string Event { get; }

    Location IRecordFields.Location => new(_event.Path);

    public bool AppliesTo(CtfStream e)
    {
        _event = e;
        foreach (var (name, value) in _conditions)
        {
            if (!Field(name).SequenceEqual(value) && (e.Number(name) is not { } number || FormattableString.Invariant($"{number}") != value))
                return false;
        }

        return true;
    }

    public void Record(CtfStream e, long time, ExecutionTrace trace, Vocabulary vocabulary)
    {
        _event = e;
        var thread = (int)(_templates[(int)RecordPart.Thread] is null ? e.Number("vtid") ?? e.Number("tid") ?? e.Number("perf_tid") ?? 0 : Whole(
            RecordPart.Thread));
        RecordReader.Add(this, time, trace.Thread(ProcessName(), thread, time), vocabulary);
    }

    public ReadOnlySpan<char> this[RecordPart part] => _templates[(int)part] switch
    {
        null => [],
        [var constant] => constant,
        ["", var field, ""] => Field(field),
        var pieces => Join(pieces),
    };

    public long Whole(RecordPart part) => FieldText.TryWhole(this[part], out var value) ? value : throw Invalid(part, "a whole number of zero or more");

    public long Seconds(RecordPart part) => FieldText.TrySeconds(this[part], out var value) ? value : throw Invalid(part, "a number");

    public CompDseException Invalid(RecordPart part, string expected) => new(
        ErrorCode.TraceValue,
        $"the event '{Event}' at {Period.Seconds(_event.Time)} s gives '{FieldText.Excerpt(this[part])}' as its {RecordParts.Key(part)}. "
        + $"It must be {expected}; correct the trace point or {TracePoints.FileName}.",
        new(_event.Path));

    private ReadOnlySpan<char> ProcessName()
    {
        var name = _templates[(int)RecordPart.Process] is not null ? this[RecordPart.Process]
            : _event.Fields.Find("procname") is not DecodedFields.None and var at ? _event.Text(_event.Fields[at])
            : [];
        return !name.IsEmpty ? name : throw new CompDseException(
            ErrorCode.TraceValue,
            $"the event '{Event}' does not name its process. "
            + $"Record with 'lttng add-context -u -t procname -t vtid', or set \"process\" in {TracePoints.FileName}.",
            new(_event.Path));
    }

    private string Join(string[] pieces)
    {
        _joined.Clear();
        for (var at = 0; at < pieces.Length; at++)
            _joined.Append(at % 2 == 0 ? pieces[at] : Field(pieces[at]));
        return _joined.ToString();
    }

    private ReadOnlySpan<char> Field(string name)
    {
        const string Ipv4 = ":ipv4";
        var fields = _event.Fields;
        var isAddress = name.EndsWith(Ipv4, StringComparison.Ordinal);
        var at = fields.Find(isAddress ? name[..^Ipv4.Length] : name);
        if (at != DecodedFields.None)
            return isAddress ? new IPAddress((uint)IPAddress.HostToNetworkOrder((int)fields[at].Value)).ToString() : _event.Text(fields[at]);

        return _isLenient ? [] : throw Spelling.Unknown(
            $"field of '{Event}' named", name, Enumerable.Range(0, fields.Count)
                .Select(index => fields[index].Member.Name), $"Correct {TracePoints.FileName}.", new(_event.Path));
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
