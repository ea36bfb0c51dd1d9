using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Derives a model from a folder of traces.</summary>
public sealed class DeriveModel : ChildProcessTask
{
    /// <summary>The folder of traces.</summary>
    [Required]
    public string Traces { get; set; } = "";

    /// <summary>The folder to write.</summary>
    [Required]
    public string Model { get; set; } = "";

    private protected override string[] Arguments => [nameof(DeriveModel), Traces, Model];
}
