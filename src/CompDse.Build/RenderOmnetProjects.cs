using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Renders each experiment of a compiled study as an OMNeT++ project.</summary>
public sealed class RenderOmnetProjects : ChildProcessTask
{
    /// <summary>The compiled study.</summary>
    [Required]
    public string Study { get; set; } = "";

    /// <summary>The folder that gets one project for each experiment.</summary>
    [Required]
    public string Directory { get; set; } = "";

    /// <summary>The file to which the paths of all rendered files are written.</summary>
    [Required]
    public string FileList { get; set; } = "";

    /// <summary>Folders of templates that override the built-in ones.</summary>
    public string[] Templates { get; set; } = [];

    private protected override string[] Arguments =>
        [nameof(RenderOmnetProjects), Study, Directory, FileList, .. Templates];
}
