namespace CompDse.Traces;

/// <summary>
/// Turns a folder that is laid out by modes and hosts into a model. It reads and derives each mode, chooses the
/// schedulers and fits their settings. Only one mode's records are in memory at a time.
/// </summary>
/// <param name="onRead">Sees each mode while its records are in memory.</param>
internal sealed class TraceFolderSource(Action<TracedMode>? onRead = null) : IModelSource
{
    public bool Recognises(string path) => Directory.Exists(path) && TraceLayout.IsFolderOfTraces(path);

    public Model Derive(string path, DerivationOptions options, ReadContext context)
    {
        var platform = new PlatformDerivation(context.Findings);
        var modes = TraceLayout.Scan(path).ConvertAll(DeriveMode);
        return new ModelAssembly(modes, platform, new(path)).Build(options);

        DerivedMode DeriveMode(ModeFolder folder)
        {
            // Each mode has a vocabulary of its own.
            var mode = TracedMode.Read(folder, new(context.Findings, context.Progress));
            onRead?.Invoke(mode);
            platform.Add(mode);
            return new(mode, platform);
        }
    }
}
