using System.Text.Json;

namespace CompDse;

/// <summary>Shows what explains the values of one stable design point.</summary>
internal interface IPointView
{
    /// <summary>The name under which the report's script has the cards for this view.</summary>
    string CardsName { get; }

    /// <summary>The text that <c>--explain</c> prints.</summary>
    string Text();

    /// <summary>A table that compares all points of the results in this view's terms, if the view has one.</summary>
    string? Overview(Results results) => null;

    /// <summary>Writes the members that <c>--explain</c> adds to a point in JSON.</summary>
    void WriteJson(Utf8JsonWriter json);

    /// <summary>Writes the members that the cards of the report need.</summary>
    void WriteForReport(Utf8JsonWriter json);

    /// <summary>Writes the run for a trace viewer. It is called only for a kind of model that has a timeline.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="warn">Is told if the file has only a part of the run.</param>
    void SaveTimeline(string path, Action<Problem> warn) => throw new NotSupportedException();
}

/// <summary>The one list of the views.</summary>
internal static class PointViews
{
    /// <summary>Runs a point's design again, and gives the view of what explains it.</summary>
    public static IPointView Of(PointResult point)
    {
        var design = point.Design;
        return design.Kind.Explain(design) switch
        {
            Explanation explanation => new CriticalPathView(explanation),
            ReplayWithChains replay => new ReplayWithChainsView(replay),
            DesignTiming timing => new TimingView(timing, TimingCardLimits.OfPoint),
            Prediction prediction => new PredictionView(prediction),
            WorstCases cases => new WorstCaseView(cases, chosen: []),
            var other => throw new NotSupportedException($"{other.GetType().Name} has no view."),
        };
    }
}
