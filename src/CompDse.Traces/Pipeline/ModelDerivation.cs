namespace CompDse.Traces;

/// <summary>The entry point that turns traces, or a file that describes a system, into a model.</summary>
internal static class ModelDerivation
{
    /// <summary>A path is read by the first source that recognises it.</summary>
    private static readonly IModelSource[] Sources =
    [
        // The list has one source to a line.
        new TraceFolderSource(),
    ];

    public static Model Derive(
        string path,
        Findings findings,
        ReadProgress? progress = null,
        DerivationOptions? options = null
    )
    {
        // The reader of laid-out folders says what an unknown path holds in place of traces.
        var source = Array.Find(Sources, source => source.Recognises(path)) ?? new TraceFolderSource();
        return source.Derive(path, options ?? new(), new(findings, progress ?? ReadProgress.Silent));
    }

    /// <summary>Derives a model without the simulations that tune <c>fair</c>.</summary>
    public static Model DeriveUnfitted(string path, Findings findings, ReadProgress? progress = null) =>
        Derive(path, findings, progress, new() { FitsSchedulers = false });
}
