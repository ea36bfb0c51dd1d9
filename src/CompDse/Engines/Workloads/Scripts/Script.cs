using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// A mode's events in the form that the kernels run. A script does not depend on the platform, so all design points and
/// threads share one.
/// </summary>
internal sealed record Script
{
    private static readonly ConditionalWeakTable<ModeEvents, Lazy<Script>> Compiled = [];

    /// <summary>The bursts of all processes, one process after another.</summary>
    public required Burst[] Bursts { get; init; }

    /// <summary>The index of each process's first burst. A last entry holds the number of bursts.</summary>
    public required int[] FirstBurst { get; init; }

    /// <summary>
    /// The number of each channel's first message, as messages are numbered channel by channel. A last entry holds the
    /// number of messages.
    /// </summary>
    public required int[] FirstMessage { get; init; }

    public required long[] MessageBytes { get; init; }

    /// <summary>The picoseconds until a timer is due, with one entry for each time that a timer is set.</summary>
    public required long[] TimerDurations { get; init; }

    public required EnvironmentMessage[] EnvironmentMessages { get; init; }

    /// <summary>Each write of a topic, with the topic's index in the workload's <see cref="TaskSet"/>.</summary>
    public required (int Topic, long Bytes)[] TopicWrites { get; init; }

    /// <summary>Whether each process writes any message.</summary>
    public required bool[] WritesByProcess { get; init; }

    /// <summary>The clients of each process. Only a server has any.</summary>
    public required Client[][] Clients { get; init; }

    public required double[] CyclesByProcess { get; init; }

    public required double[] BytesByChannel { get; init; }

    /// <summary>The script in the form that <see cref="FifoKernel"/> runs. It is made when first needed.</summary>
    public LinkedScript Linked
    {
        get
        {
            lock (Bursts)
            {
                field ??= new(this);
                return field;
            }
        }
    }

    /// <summary>The script of a design's mode, which is compiled once however many threads ask for it.</summary>
    public static Script Of(Design design) => Compiled.GetOrAdd(design.Events, CompileLazily, design).Value;

    /// <summary>Whether a process is in the script's mode.</summary>
    public bool TakesPart(int process) => FirstBurst[process + 1] > FirstBurst[process];

    public int MessagesOn(int channel) => FirstMessage[channel + 1] - FirstMessage[channel];

    private static Lazy<Script> CompileLazily(ModeEvents _, Design design) => new(() => ScriptCompiler.Compile(design));
}
