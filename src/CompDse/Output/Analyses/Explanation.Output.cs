namespace CompDse;

public sealed partial class Explanation
{
    /// <summary>
    /// Writes what every core did, and the critical path, in the Chrome trace format, which Perfetto opens.
    /// </summary>
    /// <param name="path">The file to write. An existing file is replaced only if it is such a timeline.</param>
    public void SaveTimeline(string path) => WorkloadTimeline.Write(path, Simulator.Record(Design), CriticalPath);

    /// <summary>The critical path as text tables.</summary>
    public override string ToString() => ExplanationReport.Text(this);
}
