using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Marks a static method without parameters that returns an <see cref="Experiment"/>. The study program runs it, and
/// the build renders it as an OMNeT++ project. The method's name is the experiment's.
/// </summary>
/// <param name="file">
/// The method's source file. The compiler fills it in, so that errors can point to the experiment.
/// </param>
/// <param name="line">The line in that file, which the compiler fills in too.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ExperimentAttribute([CallerFilePath] string file = "", [CallerLineNumber] int line = 0) : Attribute
{
    /// <summary>
    /// Whether the build checks the experiment and renders it as an OMNeT++ project. The default is true.
    /// </summary>
    public bool RenderOmnet { get; set; } = true;

    internal Location Location { get; } = new(file, line);
}
