using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CompDse;

/// <summary>A method marked <c>[Experiment]</c>.</summary>
internal sealed class DeclaredExperiment(MethodInfo method, ExperimentAttribute attribute)
{
    private const BindingFlags AnyMethod =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Static
        | BindingFlags.Instance
        | BindingFlags.DeclaredOnly;

    public string Name => method.Name;

    public Location Location => attribute.Location;

    public bool RenderOmnet => attribute.RenderOmnet;

    /// <summary>The assembly's experiments, in the order of their source.</summary>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "Only studies call this, and they are not trimmed."
    )]
    public static List<DeclaredExperiment> In(Assembly assembly)
    {
        var found = (
            from type in LoadableTypes(assembly)
            from method in type.GetMethods(AnyMethod)
            where method.IsDefined(typeof(ExperimentAttribute), inherit: false)
            select new DeclaredExperiment(method, method.GetCustomAttribute<ExperimentAttribute>()!)
        )
            .OrderBy(experiment => experiment.Location.File, StringComparer.Ordinal)
            .ThenBy(experiment => experiment.Location.Line)
            .ToList();

        // Names become folders, and some file systems ignore case.
        var names = new Dictionary<string, Location>(StringComparer.OrdinalIgnoreCase);
        return found.FirstOrDefault(experiment => !names.TryAdd(experiment.Name, experiment.Location)) is { } twin
            ? throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is an experiment '{twin.Name}' already, at {names[twin.Name]}. Rename one of the two.",
                twin.Location
            )
            : found;
    }

    /// <summary>Calls the method and does something with its experiment.</summary>
    public T Use<T>(Func<Experiment, T> action) => Guard(() => action(Create()));

    /// <summary>Whatever goes wrong is reported at the method's line.</summary>
    public T Guard<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception e)
            when (Failure.Unwrap(e)
                    is var cause
                        and not (IOException or UnauthorizedAccessException or OutOfMemoryException)
            )
        {
            var error = cause as CompDseException ?? new(ErrorCode.InvalidExperiment, Describe(cause));
            throw error.File is null ? error.Within($"experiment '{Name}'").At(Location) : error;
        }
    }

    // A study may refer to frameworks that the build's child process does not have; their types declare no experiment
    // that could run.
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "Only studies call this, and they are not trimmed."
    )]
    private static IEnumerable<Type> LoadableTypes(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException e)
        {
            return e.Types.OfType<Type>();
        }
    }

    private static string Describe(Exception cause)
    {
        var frame = new StackTrace(cause, fNeedFileInfo: true)
            .GetFrames()
            .FirstOrDefault(frame => frame.GetFileName() is not null);
        var where = frame is null ? "" : $" at {new Location(frame.GetFileName(), frame.GetFileLineNumber())}";
        return $"{cause.GetType().Name} was thrown{where}: {cause.Message.TrimEnd('.')}. Mend the code that declares the experiment.";
    }

    private Experiment Create() =>
        method.IsStatic
        && !method.ContainsGenericParameters
        && method.GetParameters().Length == 0
        && method.Invoke(null, null) is Experiment created
            ? created
            : throw new CompDseException(
                ErrorCode.InvalidExperiment,
                $"it does not give an Experiment. Declare it as 'static Experiment {Name}()' and return one."
            );
}
