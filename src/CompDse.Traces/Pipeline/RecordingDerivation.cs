namespace CompDse.Traces;

/// <summary>Derives a model of one mode from recordings that a source has made in memory.</summary>
internal static class RecordingDerivation
{
    /// <summary>The name of the only mode.</summary>
    public const string Mode = "normal";

    /// <param name="hosts">The recordings, whose records use the vocabulary of <paramref name="context"/>.</param>
    /// <param name="path">The source, which errors name.</param>
    /// <param name="options">What the user has asked for.</param>
    /// <param name="context">Where findings go.</param>
    public static Model Derive(List<HostRecording> hosts, string path, DerivationOptions options, ReadContext context)
    {
        var mode = TracedMode.Of(Mode, hosts, new(path), context);
        var platform = new PlatformDerivation(context.Findings);
        platform.Add(mode);
        return new ModelAssembly([new(mode, platform)], platform, new(path)).Build(options);
    }
}
