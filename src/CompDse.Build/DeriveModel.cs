using CompDse.Traces;
using Microsoft.Build.Framework;

namespace CompDse.Build;

/// <summary>Derives a model from a folder of traces.</summary>
public sealed class DeriveModel : Microsoft.Build.Utilities.Task
{
    /// <summary>The folder of traces.</summary>
    [Required]
    public string Traces { get; set; } = "";

    /// <summary>The folder to write.</summary>
    [Required]
    public string Model { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute() => Log.Guard(() =>
    {
        Log.LogMessage(MessageImportance.High, "Deriving a model from {0}", Traces);
        var findings = new Findings();
        var model = ModelDerivation.Derive(Traces, findings, new(text => Log.LogMessage(MessageImportance.High, "{0}", text)));
        foreach (var warning in findings.Warnings)
            Log.Warn(warning);
        model.Save(Model);
    });
}
