namespace CompDse;

public sealed partial class WorstCases
{
    /// <summary>The exact results as versioned JSON.</summary>
    public string ToJson() => WorstCaseReport.Json(this);

    /// <summary>One HTML page with charts, and the frames' timelines for the most critical receptions.</summary>
    public string ToHtml() => HtmlReport.Of(new WorstCasePresentation(new(this, Chosen: [])).Section());

    /// <summary>The verdicts, and the most critical receptions as a text table.</summary>
    public override string ToString() => WorstCaseReport.Text(this, []);
}
