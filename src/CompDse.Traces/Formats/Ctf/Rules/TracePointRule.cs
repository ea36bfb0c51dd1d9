using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace CompDse.Traces.Ctf;

/// <summary>
/// How a CTF event becomes an execution record. Each part of the record is a text in which <c>{field}</c> stands for
/// that field.
/// </summary>
internal sealed partial class TracePointRule : IRecordFields
{
    private const string Ipv4 = ":ipv4";

    private readonly List<FieldCondition> _conditions;
    private readonly string[]?[] _templates = new string[]?[Enum.GetValues<RecordPart>().Length];
    private readonly StringBuilder _joined = new();
    private CtfStream _event = null!;

    /// <param name="name">The event's name.</param>
    /// <param name="parts">The texts.</param>
    /// <param name="conditions">What must hold for the rule to apply.</param>
    public TracePointRule(string name, Dictionary<RecordPart, string> parts, List<FieldCondition> conditions)
    {
        Event = name;
        _conditions = conditions;

        // Text and fields alternate, with text first and last.
        foreach (var (part, template) in parts)
            _templates[(int)part] = Array.ConvertAll(Placeholder().Split(template), string.Intern);
    }

    public string Event { get; }

    /// <summary>Whether this is the built-in rule, for which a field that the event lacks counts as empty.</summary>
    public bool IsStandard { get; init; }

    Location IRecordFields.Location => new(_event.Path);

    public bool AppliesTo(CtfStream e)
    {
        _event = e;
        foreach (var condition in _conditions)
        {
            var at = e.Fields.Find(condition.Field);
            var holds =
                at == DecodedFields.None
                    ? condition.HoldsFor(Field(condition.Field).ToString())
                    : condition.HoldsFor(e, e.Fields[at]);
            if (!holds)
                return false;
        }

        return true;
    }

    /// <summary>For a message: what an event has in the fields of the conditions.</summary>
    public string ValuesTested(CtfStream e)
    {
        _event = e;
        var present = _conditions.Where(condition =>
            e.Fields.Find(WithoutFormat(condition.Field)) != DecodedFields.None
        );
        return string.Join(
            " and ",
            present.Select(condition => $"{condition.Field} = {FieldText.Excerpt(Field(condition.Field))}")
        );
    }

    /// <summary>The id of the event's thread, or 0 if it has none.</summary>
    public long ThreadOf(CtfStream e)
    {
        _event = e;
        return _templates[(int)RecordPart.Thread] is null
            ? e.Number("vtid") ?? e.Number("tid") ?? e.Number("perf_tid") ?? 0
            : Whole(RecordPart.Thread);
    }

    public void Record(CtfStream e, long time, int thread, ExecutionTrace trace, Vocabulary vocabulary)
    {
        _event = e;
        RecordReader.Add(this, time, trace.Thread(ProcessName(), thread, time), vocabulary);
    }

    public override string ToString() =>
        _conditions is [] ? $"'{Event}'" : $"'{Event}' with {string.Join(" and ", _conditions)}";

    public ReadOnlySpan<char> this[RecordPart part] =>
        _templates[(int)part] switch
        {
            null => [],
            [var constant] => constant,
            ["", var field, ""] => Field(field),
            var pieces => Join(pieces),
        };

    public long Whole(RecordPart part) =>
        FieldText.TryWhole(this[part], out var value) ? value : throw Invalid(part, "a whole number of zero or more");

    public long Seconds(RecordPart part) =>
        FieldText.TrySeconds(this[part], out var value) ? value : throw Invalid(part, "a number");

    public CompDseException Invalid(RecordPart part, string expected) =>
        new(
            ErrorCode.TraceValue,
            $"the event '{Event}' at {Period.Seconds(_event.Time)} s gives '{FieldText.Excerpt(this[part])}' as its {RecordParts.Key(part)}. "
                + $"It must be {expected}; correct the trace point or {TracePoints.FileName}.",
            new(_event.Path)
        );

    private ReadOnlySpan<char> ProcessName()
    {
        var name =
            _templates[(int)RecordPart.Process] is not null ? this[RecordPart.Process]
            : _event.Fields.Find("procname") is not DecodedFields.None and var at ? _event.Text(_event.Fields[at])
            : [];
        return !name.IsEmpty
            ? name
            : throw new CompDseException(
                ErrorCode.TraceValue,
                $"the event '{Event}' does not name its process. "
                    + $"Record with 'lttng add-context -u -t procname -t vtid', or set \"process\" in {TracePoints.FileName}.",
                new(_event.Path)
            );
    }

    private string Join(string[] pieces)
    {
        _joined.Clear();
        for (var at = 0; at < pieces.Length; at++)
            _joined.Append(at % 2 == 0 ? pieces[at] : Field(pieces[at]));
        return _joined.ToString();
    }

    private static string WithoutFormat(string placeholder) =>
        placeholder.EndsWith(Ipv4, StringComparison.Ordinal) ? placeholder[..^Ipv4.Length] : placeholder;

    private ReadOnlySpan<char> Field(string placeholder)
    {
        var fields = _event.Fields;
        var name = WithoutFormat(placeholder);
        var at = fields.Find(name);
        if (at != DecodedFields.None)
            return name.Length < placeholder.Length ? Address(fields[at]) : _event.Text(fields[at]);
        if (IsStandard)
            return [];

        var known = Enumerable.Range(0, fields.Count).Select(index => fields[index].Member.Name);
        throw Spelling.Unknown(
            $"field of '{Event}' named",
            name,
            known,
            $"Correct {TracePoints.FileName}.",
            new(_event.Path)
        );
    }

    private string Address(in Field field)
    {
        if (
            field.Class is NumberClass { IsFloat: false }
            && field.Integer >= int.MinValue
            && field.Integer <= uint.MaxValue
        )
        {
            return new IPAddress((uint)IPAddress.HostToNetworkOrder((int)field.Value)).ToString();
        }
        if (field is { Class: BytesClass { Encoding: null }, Length: 4 })
            return new IPAddress(_event.Bytes(field)).ToString();

        throw new CompDseException(
            ErrorCode.TraceValue,
            $"the field '{field.Member.Name}' of '{Event}' is '{FieldText.Excerpt(_event.Text(field))}', which is neither 32 bits nor four bytes. "
                + $"Remove its '{Ipv4}' in {TracePoints.FileName}.",
            new(_event.Path)
        );
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
