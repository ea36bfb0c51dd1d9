using System.Text.Json;

namespace CompDse;

/// <summary>Shows the outcome of one job in every form that a run can be asked for.</summary>
internal interface IPresentation
{
    /// <summary>
    /// Whether <see cref="Table"/> shows the failed requirements, so that no summary needs to follow it.
    /// </summary>
    bool ShowsFailures { get; }

    /// <summary>Whether the figures rest on one recording, so that more recordings would give them ranges.</summary>
    bool CouldHaveRanges => false;

    /// <summary>The main text, which ends with a line break.</summary>
    string Table();

    /// <summary>The paragraphs that follow the table if details were asked for.</summary>
    IEnumerable<string> Paragraphs(Details details);

    /// <summary>Writes the members of the outcome's JSON object.</summary>
    void WriteJson(Utf8JsonWriter json, Details details);

    /// <summary>The files that <c>--output</c> writes.</summary>
    IEnumerable<OutputFile> StoredFiles();

    void SaveTimeline(string path, Details details, Action<Problem> warn);

    ReportSection Section();

    JobSummary Summary();
}

/// <summary>The one list of the presentations.</summary>
internal static class Presentations
{
    public static IPresentation Of(IOutcome outcome) =>
        outcome switch
        {
            ExperimentOutcome experiment => new ExperimentPresentation(experiment),
            WorstCaseOutcome worstCases => new WorstCasePresentation(worstCases),
            TimingOutcome timing => new TimingPresentation(timing),
            _ => throw new NotSupportedException($"{outcome.GetType().Name} has no presentation."),
        };

    /// <summary>The JSON of a whole run: the one job of a command line, or a list of a study's experiments.</summary>
    public static string Json(IReadOnlyList<IOutcome> outcomes, Details details)
    {
        if (outcomes is [{ Name: null } only])
            return JsonText.Document(json => Of(only).WriteJson(json, details));
        return JsonText.Document(json =>
            json.WriteObjects("experiments", outcomes, outcome => Of(outcome).WriteJson(json, details))
        );
    }
}
