using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Reads and checks a network file, and writes the outline from which its class is generated.</summary>
public sealed class ImportNetwork : ChildProcessTask
{
    /// <summary>The network file.</summary>
    [Required]
    public string Network { get; set; } = "";

    /// <summary>The folder that gets the outline.</summary>
    [Required]
    public string Directory { get; set; } = "";

    private protected override string[] Arguments => [nameof(ImportNetwork), Network, Directory];
}
