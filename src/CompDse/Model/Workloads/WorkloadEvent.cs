using System.Collections.Concurrent;

namespace CompDse;

internal enum EventKind : byte
{
    Compute,
    Write,
    Read,
    SetTimer,
    HandleTimer,

    /// <summary>
    /// A read that begins a request, which runs up to the next one. Requests are served as their messages come. Never
    /// stored.
    /// </summary>
    Serve,
}

/// <summary>One entry in a process's sequence of events.</summary>
/// <param name="Kind">What the process does.</param>
/// <param name="Subject">The channel's index in the workload, or the number of the timer within the process.</param>
/// <param name="Cycles">The signature: the cycles for which the event holds a core.</param>
/// <param name="Bytes">The size of the message.</param>
/// <param name="Time">In picoseconds, a timer's duration or the Δ of a message from an endpoint.</param>
internal readonly record struct WorkloadEvent(
    EventKind Kind,
    int Subject = 0,
    long Cycles = 0,
    long Bytes = 0,
    long Time = 0
);

/// <summary>The events of one mode.</summary>
/// <param name="byProcess">
/// For each of the workload's processes its sequence, or null if it takes no part in the mode.
/// </param>
internal sealed class ModeEvents(WorkloadEvent[]?[] byProcess)
{
    private readonly ConcurrentDictionary<RelaxedProcesses, ModeEvents> _relaxed = [];

    public WorkloadEvent[]?[] ByProcess => byProcess;

    /// <summary>
    /// These events with some processes' order relaxed. Sequences that this leaves alone are the same arrays.
    /// </summary>
    public ModeEvents Relaxed(RelaxedProcesses processes, Workload workload) =>
        processes.Indices.IsEmpty
            ? this
            : _relaxed.GetOrAdd(
                processes,
                static (set, state) =>
                    new([
                        .. state.Events.Select(
                            (sequence, index) =>
                                sequence is not null && set.Indices.Contains(index)
                                    ? OrderRelaxation.Apply(sequence, state.Workload)
                                    : sequence
                        ),
                    ]),
                (Events: byProcess, Workload: workload)
            );
}
