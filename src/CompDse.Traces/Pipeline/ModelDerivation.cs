namespace CompDse.Traces;

/// <summary>
/// The entry point that turns a folder of traces into a model. It reads and derives each mode, chooses the schedulers
/// and fits their settings. Only one mode's records are in memory at a time.
/// </summary>
internal static class ModelDerivation
{
    public static Model Derive(string traces, Findings findings, ReadProgress? progress = null)
    {
        var assembly = ReadModes(traces, findings, progress, onRead: null);
        return new FairFit(assembly.Build(), assembly.HostsToFit()).Fit();
    }

    /// <summary>Derives a model without the simulations that tune <c>fair</c>.</summary>
    /// <param name="traces">The folder of all modes.</param>
    /// <param name="findings">Where warnings go.</param>
    /// <param name="progress">Gets the bytes that have been read.</param>
    /// <param name="onRead">Sees each mode while its records are in memory.</param>
    public static Model DeriveUnfitted(
        string traces,
        Findings findings,
        ReadProgress? progress = null,
        Action<TracedMode>? onRead = null
    ) => ReadModes(traces, findings, progress, onRead).Build();

    private static ModelAssembly ReadModes(
        string traces,
        Findings findings,
        ReadProgress? progress,
        Action<TracedMode>? onRead
    )
    {
        var platform = new PlatformDerivation(findings);
        var modes = TraceLayout.Scan(traces).ConvertAll(DeriveMode);
        return new(modes, platform, new(traces));

        DerivedMode DeriveMode(ModeFolder folder)
        {
            var mode = TracedMode.Read(folder, new(findings, progress ?? ReadProgress.Silent));
            onRead?.Invoke(mode);
            platform.Add(mode);
            return new(mode, platform);
        }
    }
}
