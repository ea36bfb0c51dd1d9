using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace CompDse;

public sealed partial class Model
{
    /// <summary>
    /// For generated code: opens the copy of a model that the build put beside the assembly of
    /// <paramref name="generated"/>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "An empty location is expected.")]
    public static Model LoadGenerated(Type generated, string fingerprint, Func<Simulator> createSimulator)
    {
        // An assembly inside a single-file program has no location.
        var assemblyFolder = Path.GetDirectoryName(generated.Assembly.Location);
        if (string.IsNullOrEmpty(assemblyFolder))
            assemblyFolder = AppContext.BaseDirectory;

        var assemblyName = generated.Assembly.GetName().Name ?? "";
        var folder = Path.Combine(assemblyFolder, "compdse", assemblyName, generated.Name);
        var model = Load(folder);
        if (model.Outline.Fingerprint() != fingerprint)
        {
            throw new CompDseException(
                ErrorCode.ModelOutOfStep,
                $"this is not the model from which '{generated.Name}' was generated. Rebuild the project.",
                new Location(folder)
            );
        }

        model._className = generated.FullName!;
        Simulator.Register(model.AsTraced.Workload, createSimulator);
        return model;
    }
}
