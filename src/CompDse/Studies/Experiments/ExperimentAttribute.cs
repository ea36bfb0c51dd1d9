using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Marks a static method without parameters that returns an <see cref="Experiment"/>. The study program runs it, and
/// the build renders it as an OMNeT++ project. The method's name is the experiment's.
/// </summary>
/// <param name="file">Filled in by the compiler, so that errors can point here.</param>
/// <param name="line">Filled in by the compiler.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ExperimentAttribute([CallerFilePath] string file = "", [CallerLineNumber] int line = 0) : Attribute
{
    /// <summary>
    /// Whether the build checks the experiment and renders it as an OMNeT++ project. The default is true.
    /// </summary>
    public bool RenderOmnet { get; set; } = true;

    internal Location Location { get; } = new(file, line);
}
