namespace CompDse.Traces;

/// <summary>
/// Turns a BTF file into a model. A trace that shows jobs gives tasks, and a trace that shows only when each task had a
/// core gives replayed processes.
/// </summary>
internal sealed class BtfSource : IModelSource
{
    public bool Recognises(string path) => BtfFile.IsAt(path);

    public Model Derive(string path, DerivationOptions options, ReadContext context)
    {
        var trace = BtfFile.Read(path, context).ToTrace();
        var host = new RtosHost(trace, context.Findings);
        return RtosTaskModel.ShowsJobs(trace)
            ? new RtosTaskModel(trace, host, context.Findings).Build(RecordingDerivation.Mode)
            : new RtosReplayModel(trace, host, context.Findings).Build(RecordingDerivation.Mode);
    }
}
