using System.Diagnostics.CodeAnalysis;

[assembly: SuppressMessage(
    "Usage",
    "CA2255:The 'ModuleInitializer' attribute should not be used in libraries",
    Justification = "A scheduler registers itself from its own file, and the native tool cannot find it by reflection."
)]

namespace CompDse;

/// <summary>
/// Finds the class that implements each kind of scheduler. The list of schedulers belongs to the model, which cannot
/// name the engine's classes, so each class registers itself here when the library is loaded.
/// </summary>
internal static class SchedulerRegistry
{
    /// <summary>The length of an array that has a place for every <see cref="SchedulerKind"/>.</summary>
    public const int MostKinds = 16;

    private static readonly Func<HostScheduler>?[] Factories = new Func<HostScheduler>?[MostKinds];

    /// <summary>Registers a scheduler. Only a module initializer may call this, as it takes no lock.</summary>
    public static void Add(SchedulerKind kind, Func<HostScheduler> create) => Factories[(int)kind] = create;

    public static HostScheduler Create(SchedulerKind kind)
    {
        var create = Factories[(int)kind];
        if (create is null)
            throw new InvalidOperationException($"No class has registered itself as the scheduler {kind}.");

        return create();
    }
}
