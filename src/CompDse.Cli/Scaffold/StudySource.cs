namespace CompDse.Cli;

/// <summary>The traces or the stored model that a study starts from.</summary>
/// <param name="Folder">The folder of the traces or of the stored model.</param>
/// <param name="Model">The model that the folder gives, whose names the first experiments use.</param>
/// <param name="IsTraces">Whether the folder holds traces.</param>
internal sealed record StudySource(string Folder, Model Model, bool IsTraces)
{
    /// <summary>The MSBuild item that names the folder in the study's project file.</summary>
    public string ItemName => IsTraces ? "CompDseTraces" : "CompDseModel";

    /// <summary>The name that a copy of the folder gets inside the study.</summary>
    public string NameOfCopy => IsTraces ? "traces" : "Machine.model";
}
