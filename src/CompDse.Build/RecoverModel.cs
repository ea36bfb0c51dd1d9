using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Finishes the writing of a stored model that a killed derivation had committed.</summary>
public sealed class RecoverModel : ChildProcessTask
{
    /// <summary>The model's folder.</summary>
    [Required]
    public string Model { get; set; } = "";

    private protected override string[] Arguments => [nameof(RecoverModel), Model];
}
