using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace CompDse.Build;

/// <summary>
/// Renders each experiment of a compiled study as an OMNeT++ project. The study's code runs in a child process, which prints
/// its errors in the form that <see cref="ToolTask"/> turns into build errors.
/// </summary>
public sealed class RenderOmnetProjects : ToolTask
{
    /// <summary>The compiled study.</summary>
    [Required]
    public string Study { get; set; } = "";

    /// <summary>The folder that gets one project for each experiment.</summary>
    [Required]
    public string Directory { get; set; } = "";

    /// <summary>A file that gets the paths of all rendered files.</summary>
    [Required]
    public string FileList { get; set; } = "";

    /// <summary>Folders of templates that override the built-in ones.</summary>
    public string[] Templates { get; set; } = [];

    /// <inheritdoc/>
    protected override string ToolName => OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";

    /// <inheritdoc/>
    protected override MessageImportance StandardOutputLoggingImportance => MessageImportance.High;

    /// <inheritdoc/>
    protected override MessageImportance StandardErrorLoggingImportance => MessageImportance.High;

    /// <inheritdoc/>
    protected override string GenerateFullPathToTool() => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") is { Length: > 0 } host ? host : ToolName;

    /// <summary>Paths travel in the environment, where they need no quoting.</summary>
    public override bool Execute()
    {
        string[] arguments = [Study, Directory, FileList, .. Templates];
        EnvironmentVariables = [$"{StudyRenderer.ArgumentsVariable}={string.Join(' ', arguments.Select(Uri.EscapeDataString))}"];
        return base.Execute();
    }

    /// <inheritdoc/>
    protected override string GenerateCommandLineCommands() => $"exec \"{typeof(StudyRenderer).Assembly.Location}\"";

    /// <inheritdoc/>
    protected override bool HandleTaskExecutionErrors() => !Log.HasLoggedErrors && base.HandleTaskExecutionErrors();
}
