using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace CompDse.Build;

/// <summary>
/// A task whose work is done by <see cref="ChildProcess"/>, which prints errors in the form that <see cref="ToolTask"/>
/// logs.
/// </summary>
public abstract class ChildProcessTask : ToolTask
{
    /// <inheritdoc/>
    protected override string ToolName => OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";

    /// <inheritdoc/>
    protected override MessageImportance StandardOutputLoggingImportance => MessageImportance.High;

    /// <inheritdoc/>
    protected override MessageImportance StandardErrorLoggingImportance => MessageImportance.High;

    /// <summary>The task's name, followed by its arguments.</summary>
    private protected abstract string[] Arguments { get; }

    /// <inheritdoc/>
    public override bool Execute()
    {
        EnvironmentVariables = [ChildProcess.EnvironmentSetting(Arguments)];
        return base.Execute();
    }

    /// <inheritdoc/>
    protected override string GenerateFullPathToTool()
    {
        var runningDotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH");
        return string.IsNullOrEmpty(runningDotnet) ? ToolName : runningDotnet;
    }

    /// <inheritdoc/>
    protected override string GenerateCommandLineCommands() => $"exec \"{typeof(ChildProcess).Assembly.Location}\"";

    /// <summary>Reports the exit code of a failed process only if the process printed no error of its own.</summary>
    protected override bool HandleTaskExecutionErrors() => !Log.HasLoggedErrors && base.HandleTaskExecutionErrors();
}
