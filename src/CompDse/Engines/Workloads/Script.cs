using System.Runtime.CompilerServices;

namespace CompDse;

internal enum Trigger
{
    None,
    Channel,
    Timer,
    Environment,

    /// <summary>Whichever of a server's requests comes first.</summary>
    Request,
}

/// <summary>What a step waits for or sets off: a kind and an index, in one word.</summary>
internal readonly struct Cue(Trigger kind, int index)
{
    private readonly int _bits = (index << 3) | (int)kind;

    public Trigger Kind => (Trigger)(_bits & 7);

    public int Index => _bits >> 3;

    /// <summary>Its channel, or else channel 0.</summary>
    public int Channel => Index & -(Kind == Trigger.Channel ? 1 : 0);
}

/// <summary>
/// Neighbouring events that nothing outside the process can tell apart: an optional wait, one burst of cycles, and then
/// an optional write or setting of a timer. A read, the computation after it and the write after that are one step.
/// </summary>
internal readonly record struct Burst(double Cycles, Cue Wait, Cue Then);

/// <summary>
/// A message from an endpoint, due <paramref name="Delta"/> after message <paramref name="Anchor"/>, or after the start
/// if that is -1.
/// </summary>
internal readonly record struct EnvironmentMessage(int Channel, int Anchor, long Delta);

/// <summary>One source of a server: its channel, and the step at which each of its requests begins.</summary>
internal sealed record Client(int Channel, List<int> Steps);

/// <summary>
/// A mode's events in the form that the kernel runs. It does not depend on the platform, so all points and threads
/// share one.
/// </summary>
internal sealed record Script
{
    private static readonly ConditionalWeakTable<ModeEvents, Lazy<Script>> Compiled = [];

    public required Burst[] Steps { get; init; }

    /// <summary>Where each process's steps begin, and then their total.</summary>
    public required int[] FirstStep { get; init; }

    /// <summary>
    /// Messages are numbered channel by channel. This is where each channel's begin, and then their total.
    /// </summary>
    public required int[] FirstMessage { get; init; }

    public required long[] MessageBytes { get; init; }

    /// <summary>One entry for each time that a timer is set.</summary>
    public required long[] TimerDurations { get; init; }

    public required EnvironmentMessage[] EnvironmentMessages { get; init; }

    /// <summary>By process; empty unless it is a server.</summary>
    public required Client[][] Clients { get; init; }

    public required double[] CyclesByProcess { get; init; }

    public required double[] BytesByChannel { get; init; }

    public LinkedScript Linked
    {
        get
        {
            lock (Steps)
                return field ??= new(this);
        }
    }

    public static Script Of(Design design) =>
        Compiled.GetOrAdd(design.Events, static (_, design) => new(() => ScriptCompiler.Compile(design)), design).Value;

    public bool TakesPart(int process) => FirstStep[process + 1] > FirstStep[process];

    public int MessagesOn(int channel) => FirstMessage[channel + 1] - FirstMessage[channel];
}
