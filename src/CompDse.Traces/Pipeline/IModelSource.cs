namespace CompDse.Traces;

/// <summary>
/// A kind of file or folder that gives a model just as it was saved. Each has one line in
/// <see cref="ModelDerivation"/>.
/// </summary>
internal interface IModelSource
{
    /// <summary>Whether an existing path is of this kind. The test reads no events.</summary>
    bool Recognises(string path);

    Model Derive(string path, DerivationOptions options, ReadContext context);
}
