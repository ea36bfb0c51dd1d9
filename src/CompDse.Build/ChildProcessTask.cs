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

    private protected abstract string[] Arguments { get; }

    /// <summary>Paths travel in the environment, where they need no quoting.</summary>
    public override bool Execute()
    {
        EnvironmentVariables =
        [
            $"{ChildProcess.ArgumentsVariable}={string.Join(' ', Arguments.Select(Uri.EscapeDataString))}",
        ];
        return base.Execute();
    }

    /// <inheritdoc/>
    protected override string GenerateFullPathToTool() =>
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") is { Length: > 0 } host ? host : ToolName;

    /// <inheritdoc/>
    protected override string GenerateCommandLineCommands() => $"exec \"{typeof(ChildProcess).Assembly.Location}\"";

    /// <inheritdoc/>
    protected override bool HandleTaskExecutionErrors() => !Log.HasLoggedErrors && base.HandleTaskExecutionErrors();
}
