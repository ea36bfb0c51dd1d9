namespace CompDse;

public sealed partial class Verdict
{
    /// <summary>The summary, fit for a pull request.</summary>
    public override string ToString() => MarkdownSummary.Format(this);
}
