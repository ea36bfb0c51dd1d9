using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Deletes the rendered OMNeT++ projects, but no file that someone else wrote or changed.</summary>
public sealed class CleanOmnetProjects : ChildProcessTask
{
    /// <summary>The folder that holds the projects.</summary>
    [Required]
    public string Directory { get; set; } = "";

    private protected override string[] Arguments => [nameof(CleanOmnetProjects), Directory];
}
