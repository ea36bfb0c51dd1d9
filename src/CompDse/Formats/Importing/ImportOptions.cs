namespace CompDse;

/// <summary>What a caller tells an importer besides the path.</summary>
/// <param name="Warn">Takes each warning about the file that the imported content does not keep.</param>
/// <param name="Context">The analysis context to read of a UML model, or null for its first.</param>
internal sealed record ImportOptions(Action<Problem> Warn, string? Context = null);
