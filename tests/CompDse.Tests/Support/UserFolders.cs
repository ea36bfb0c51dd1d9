using System.Runtime.CompilerServices;

namespace CompDse.Tests;

/// <summary>Keeps the tests out of the developer's own folders.</summary>
internal static class UserFolders
{
    /// <summary>A slow run in a test must not leave its checkpoint in the developer's own folder.</summary>
    [ModuleInitializer]
    public static void KeepOut() =>
        Environment.SetEnvironmentVariable(
            "COMPDSE_CHECKPOINTS",
            Path.Combine(AppContext.BaseDirectory, "checkpoints")
        );
}
