namespace CompDse;

public sealed partial class Results
{
    /// <summary>
    /// The exact results as versioned JSON, with the hash of their model. Equal results give equal text.
    /// </summary>
    public string ToJson() => Presentations.Json([new ExperimentOutcome(Name: null, this)], details: default);

    /// <summary>The exact results as CSV, with one row for each point.</summary>
    public string ToCsv() => ResultCsv.Format(this);

    /// <summary>One HTML page with charts of the results, which needs no network.</summary>
    public string ToHtml() => HtmlReport.Of(Check());

    /// <summary>The results as a text table, rounded for reading.</summary>
    public override string ToString() => ResultTable.Format(this);
}
