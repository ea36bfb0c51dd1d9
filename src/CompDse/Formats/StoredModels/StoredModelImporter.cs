namespace CompDse;

/// <summary>Imports the folder that <c>compdse derive</c> wrote.</summary>
internal sealed class StoredModelImporter : IImporter<Model>
{
    public static readonly FileFormat ModelFolder = FileFormat.OfFolder(
        "a derived model",
        "Give it to 'compdse simulate'."
    );

    public FileFormat Format => ModelFolder;

    public bool MatchesPath(string path) => Model.ExistsAt(path);

    public Model Read(string path, ImportOptions options) => Model.Load(path);
}
