using CompDse.Storage;
using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Deletes the rendered OMNeT++ projects, but no file that someone else wrote or changed.</summary>
public sealed class CleanOmnetProjects : Microsoft.Build.Utilities.Task
{
    /// <summary>The folder that holds the projects.</summary>
    [Required]
    public string Directory { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute() => Log.Guard(() => OutputFolder.Clean(Directory, StudyRenderer.Kind));
}
