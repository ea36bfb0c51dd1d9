namespace CompDse;

/// <summary>Stands in for the value of a measure that a design does not have.</summary>
/// <param name="Label">The word that tables show in place of a number.</param>
/// <param name="Reason">Why there is no value, as a sentence with a remedy; empty if that is not known.</param>
internal sealed record NoValue(string Label, string Reason = "")
{
    public const string UnstableLabel = "unstable";

    /// <summary>A single value that is missing, such as the bound of a flow that crosses a shaper.</summary>
    public static NoValue None { get; } = new("none");

    public bool IsUnstable => Label == UnstableLabel;

    /// <summary>
    /// Every value of a design that reaches no steady state. Any number would depend only on the length of the run.
    /// </summary>
    public static NoValue Unstable(string reason) => new(UnstableLabel, reason);

    public override string ToString() => Label;
}
