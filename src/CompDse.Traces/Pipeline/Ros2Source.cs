namespace CompDse.Traces;

/// <summary>A folder with the traces of <c>ros2_tracing</c>, at any depth and from any number of hosts.</summary>
internal sealed class Ros2Source : IModelSource
{
    public bool HasHousekeeping => true;

    public bool Recognises(string path) => Directory.Exists(path) && Ros2Session.IsIn(path);

    public Model Derive(string path, DerivationOptions options, ReadContext context)
    {
        var trace = new Ros2Session(path, context).Read();
        var model = Ros2Derivation.Derive(trace, options.KeepsHousekeeping, context.Findings);
        ReplayCheck.ReportChains(model, trace.Location, context.Findings);
        return model;
    }
}
