namespace CompDse.Traces.Ctf;

/// <summary>Says which CTF events become execution records, and how their fields give the parts of a record.</summary>
internal sealed class TracePointRule
{
    /// <summary>The event that needs no entry in <c>tracepoints.json</c>.</summary>
    public const string StandardEvent = "compdse:record";

    /// <summary>The parts for which the standard event has a field of the same name.</summary>
    private static readonly RecordPart[] StandardParts =
    [
        RecordPart.Location,
        RecordPart.Class,
        RecordPart.Id,
        RecordPart.Size,
        RecordPart.DurationNs,
        RecordPart.Src,
        RecordPart.Dst,
    ];

    private readonly List<FieldCondition> _conditions;
    private readonly EventRecordFields _fields;

    /// <param name="eventName">The event's name.</param>
    /// <param name="templates">For each part, a text in which <c>{field}</c> stands for that field.</param>
    /// <param name="conditions">What must hold for the rule to apply.</param>
    /// <param name="isStandard">Whether this is the built-in rule.</param>
    public TracePointRule(
        string eventName,
        Dictionary<RecordPart, string> templates,
        List<FieldCondition> conditions,
        bool isStandard = false
    )
    {
        EventName = eventName;
        IsStandard = isStandard;
        _conditions = conditions;
        _fields = new EventRecordFields(eventName, templates, allowsMissingFields: isStandard);
    }

    public string EventName { get; }

    /// <summary>Whether this is the built-in rule, for which a field that the event lacks counts as empty.</summary>
    public bool IsStandard { get; }

    public static TracePointRule CreateStandard()
    {
        var templates = StandardParts.ToDictionary(part => part, part => "{" + RecordParts.Key(part) + "}");
        return new(StandardEvent, templates, conditions: [], isStandard: true);
    }

    public bool AppliesTo(CtfStream stream)
    {
        foreach (var condition in _conditions)
        {
            if (!Holds(condition, stream))
                return false;
        }

        return true;
    }

    /// <summary>Shows the stream's current event as a record. One object serves all events of this rule.</summary>
    public EventRecordFields FieldsOf(CtfStream stream)
    {
        _fields.Stream = stream;
        return _fields;
    }

    /// <summary>Says, for a message, which values an event has in the fields that the conditions test.</summary>
    public string DescribeTestedValues(CtfStream stream)
    {
        var fields = FieldsOf(stream);
        var tested = _conditions.Select(condition => condition.Placeholder).Where(fields.HasField);
        var values = tested.Select(placeholder => $"{placeholder} = {FieldText.Excerpt(fields.TextOf(placeholder))}");
        return string.Join(" and ", values);
    }

    public override string ToString() =>
        _conditions.Count == 0 ? $"'{EventName}'" : $"'{EventName}' with {string.Join(" and ", _conditions)}";

    private bool Holds(FieldCondition condition, CtfStream stream)
    {
        var index = stream.Fields.Find(condition.Placeholder);
        if (index != DecodedFields.None)
            return condition.HoldsFor(stream, stream.Fields[index]);

        // The placeholder has a format, as in "peer:ipv4", or else it names no field, which is an error.
        var text = FieldsOf(stream).TextOf(condition.Placeholder);
        return condition.HoldsFor(text.ToString());
    }
}
