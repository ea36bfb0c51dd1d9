using System.ComponentModel;

namespace CompDse;

public sealed partial class Model
{
    /// <summary>
    /// For generated code: opens the copy of a model that the build put beside the assembly of
    /// <paramref name="generated"/>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Model LoadGenerated(Type generated, string fingerprint, Func<Simulator> createSimulator)
    {
        var folder = GeneratedCopies.FolderOf(generated);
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
