using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Finishes writing a stored model whose derivation was killed after it had staged all the files.</summary>
public sealed class RecoverModel : ChildProcessTask
{
    /// <summary>The model's folder.</summary>
    [Required]
    public string Model { get; set; } = "";

    private protected override string[] Arguments => [nameof(RecoverModel), Model];
}
