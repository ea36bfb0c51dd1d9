namespace CompDse;

/// <summary>Decides the conditions on mode labels that nothing in the model changes.</summary>
internal sealed class AmaltheaModes(AmaltheaDocument document)
{
    private HashSet<AmaltheaElement> ChangingLabels => field ??= [.. document.Elements.SelectMany(LabelsChangedBy)];

    /// <summary>
    /// Whether a condition holds, or null if that may change during a run. A missing condition holds.
    /// </summary>
    public bool? Holds(AmaltheaElement? condition)
    {
        if (condition?.One("entries") is null)
            return true;

        // The operators of nullable truth values are those of three-valued logic.
        return condition.All("entries").Aggregate((bool?)false, (any, entry) => any | HoldsOne(entry));
    }

    private bool? HoldsOne(AmaltheaElement entry)
    {
        if (entry.Type.EndsWith("Conjunction", StringComparison.Ordinal))
            return entry.All("entries").Aggregate((bool?)true, (all, part) => all & HoldsOne(part));

        var label = entry.Type is "" or "ModeCondition" or "ModeValueCondition"
            ? document.Target(entry, "label")
            : null;
        if (label?.Text("initialValue") is not { } value || ChangingLabels.Contains(label))
            return null;

        document.Remarks.Assumed(
            "nothing in the model changes the mode labels {0}, so all results are for their initial values. "
                + "To see another mode, change those.",
            label
        );
        var compared = entry.Text("value") ?? "";
        int? order =
            Numeral.TryCount(value, out var left) && Numeral.TryCount(compared, out var right)
                ? left.CompareTo(right)
                : null;
        return (entry.Text("relation"), order) switch
        {
            ("EQUAL", { } sign) => sign == 0,
            ("NOT_EQUAL", { } sign) => sign != 0,
            ("EQUAL", _) => value == compared,
            ("NOT_EQUAL", _) => value != compared,
            ("LESS_THAN", { } sign) => sign < 0,
            ("LESS_THAN_OR_EQUAL", { } sign) => sign <= 0,
            ("GREATER_THAN", { } sign) => sign > 0,
            ("GREATER_THAN_OR_EQUAL", { } sign) => sign >= 0,
            _ => null,
        };
    }

    private List<AmaltheaElement> LabelsChangedBy(AmaltheaElement element)
    {
        if (element.Type == "ModeLabelAccess" && element.Text("access") != "read")
            return document.Targets(element, "data");
        if (element.Type == "ModeLabelAssignment")
            return document.Targets(element, "globalLabel");
        return element.Parent?.Role == "setModeValueList" ? document.Targets(element, "label") : [];
    }
}
