namespace CompDse.Traces;

/// <summary>
/// A kind of file or folder that gives a model just as it was saved. Each has one line in
/// <see cref="ModelDerivation"/>.
/// </summary>
internal interface IModelSource
{
    /// <summary>
    /// Whether the source heeds <see cref="DerivationOptions.Threads"/> and <see cref="DerivationOptions.Ancestors"/>.
    /// </summary>
    bool ChoosesThreads => false;

    /// <summary>Whether the source heeds <see cref="DerivationOptions.KeepsHousekeeping"/>.</summary>
    bool HasHousekeeping => false;

    /// <summary>Whether the source heeds <see cref="DerivationOptions.KeepsBackground"/>.</summary>
    bool ShowsOtherPrograms => false;

    /// <summary>Whether an existing path is of this kind. The test reads no events.</summary>
    bool Recognises(string path);

    /// <summary>All the files that are read for a file of this kind, such as the parts of a split model.</summary>
    IReadOnlyList<string> FilesOf(string path) => [path];

    Model Derive(string path, DerivationOptions options, ReadContext context);
}
