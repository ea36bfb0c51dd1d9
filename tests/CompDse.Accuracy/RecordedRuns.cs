using CompDse.Traces;

namespace CompDse.Accuracy;

/// <summary>The recordings of one system as the runs of one model, which predict one by one and together.</summary>
internal sealed class RecordedRuns
{
    private const string Mode = "normal";

    private readonly Model _model;

    public RecordedRuns(string traces)
    {
        _model = ModelDerivation.Derive(traces, new());
        var others = _model.OtherRuns.Select(run => (run.Number, run.AsTraced));
        var all = others.Append((Number: _model.Outline.Modes[0].Run, _model.AsTraced));
        Designs = [.. all.OrderBy(run => run.Number).Select(run => run.AsTraced)];
    }

    /// <summary>The traced design of each recording, in the order of recording.</summary>
    public List<Design> Designs { get; }

    /// <summary>The folder below the traces that has a recording, which is counted from 0.</summary>
    public static string ModeFolder(int recording) => recording == 0 ? Mode : $"{Mode}@{recording + 1}";

    public static ModelOutline OutlineOf(Design design) => design.Workload.Origin.Trace!.Outline;

    /// <summary>
    /// Counts the reruns of a design that lie in the 90% range which all recordings together predict.
    /// </summary>
    public int CountInRange(Func<Design, Design> change, IEnumerable<Duration> reruns)
    {
        var point = Experiment.From(change(_model.AsTraced)).Run().Points[0];
        var (low, high) = point.RangeOf(Design.Makespan)!.Value;
        return reruns.Count(rerun => rerun >= low && rerun <= high);
    }
}
