using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CompDse;

/// <summary>A method marked <c>[Experiment]</c>.</summary>
internal sealed class DeclaredExperiment(MethodInfo method, ExperimentAttribute attribute)
{
    private const string WhyNotTrimmed = "Only studies call this, and they are not trimmed.";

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
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = WhyNotTrimmed)]
    public static List<DeclaredExperiment> In(Assembly assembly)
    {
        var experiments = LoadableTypes(assembly)
            .SelectMany(type => type.GetMethods(AnyMethod))
            .Where(method => method.IsDefined(typeof(ExperimentAttribute), inherit: false))
            .Select(method => new DeclaredExperiment(method, method.GetCustomAttribute<ExperimentAttribute>()!))
            .OrderBy(experiment => experiment.Location.File, StringComparer.Ordinal)
            .ThenBy(experiment => experiment.Location.Line)
            .ToList();
        RefuseEqualNames(experiments);
        return experiments;
    }

    /// <summary>Calls the method.</summary>
    public Experiment Create() => Guard(Invoke);

    /// <summary>Does something for the experiment, and reports whatever goes wrong at the method's line.</summary>
    public T Guard<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception thrown) when (IsFaultOfExperiment(Failure.Unwrap(thrown)))
        {
            var cause = Failure.Unwrap(thrown);
            var error = cause as CompDseException ?? new(ErrorCode.InvalidExperiment, Describe(cause));
            throw error.File is null ? error.Within($"experiment '{Name}'").At(Location) : error;
        }
    }

    private static bool IsFaultOfExperiment(Exception cause) =>
        cause is not (IOException or UnauthorizedAccessException or OutOfMemoryException);

    private static void RefuseEqualNames(List<DeclaredExperiment> experiments)
    {
        // Names become folders, and some file systems ignore case.
        var known = new Dictionary<string, Location>(StringComparer.OrdinalIgnoreCase);
        foreach (var experiment in experiments)
        {
            if (known.TryAdd(experiment.Name, experiment.Location))
                continue;

            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is an experiment '{experiment.Name}' already, at {known[experiment.Name]}. Rename one of the two.",
                experiment.Location
            );
        }
    }

    /// <summary>
    /// A study may refer to frameworks that the build's child process does not have. The types that need those declare
    /// no experiment that could run.
    /// </summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = WhyNotTrimmed)]
    private static IEnumerable<Type> LoadableTypes(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException error)
        {
            return error.Types.OfType<Type>();
        }
    }

    private static string Describe(Exception cause)
    {
        var frames = new StackTrace(cause, fNeedFileInfo: true).GetFrames();
        var thrower = frames.FirstOrDefault(frame => frame.GetFileName() is not null);
        var where = thrower is null ? "" : $" at {new Location(thrower.GetFileName(), thrower.GetFileLineNumber())}";
        return $"{cause.GetType().Name} was thrown{where}: {cause.Message.TrimEnd('.')}. Mend the code that declares the experiment.";
    }

    private Experiment Invoke()
    {
        var isCallable = method.IsStatic && !method.ContainsGenericParameters && method.GetParameters().Length == 0;
        if (isCallable && method.Invoke(null, null) is Experiment experiment)
            return experiment;

        throw new CompDseException(
            ErrorCode.InvalidExperiment,
            $"it does not give an Experiment. Declare it as 'static Experiment {Name}()' and return one."
        );
    }
}
