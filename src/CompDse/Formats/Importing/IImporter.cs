namespace CompDse;

/// <summary>
/// Recognises one format and reads it into the model. Each importer lies in its format's folder, and has one line in
/// <see cref="Importers.All"/>.
/// </summary>
/// <typeparam name="TContent">
/// What the format holds: a <see cref="Model"/>, a <see cref="UmlModel"/>, a <see cref="FlowSet"/>, or
/// <see cref="object"/> for a format that holds either a <see cref="Network"/> or <see cref="Traffic"/>.
/// </typeparam>
internal interface IImporter<out TContent>
    where TContent : class
{
    /// <summary>
    /// The format's name and advice for messages, and the test that recognises it by a file's content.
    /// </summary>
    FileFormat Format { get; }

    /// <summary>
    /// Whether a path shows this format without any file being read: by its extension, or a folder's layout.
    /// </summary>
    bool MatchesPath(string path) => false;

    /// <summary>
    /// All the files that a path stands for. A model that is split over files has several, and a copy of the model or a
    /// check for changes must cover each of them.
    /// </summary>
    IReadOnlyList<string> FilesOf(string path) => [path];

    TContent Read(string path, ImportOptions options);
}
