using System.Collections.Concurrent;

namespace CompDse;

/// <summary>The events of one mode.</summary>
/// <param name="byProcess">
/// The sequence of each of the workload's processes. It is null for a process that takes no part in the mode.
/// </param>
internal sealed class ModeEvents(WorkloadEvent[]?[] byProcess)
{
    private readonly ConcurrentDictionary<RelaxedProcesses, ModeEvents> _relaxedVariants = [];

    public WorkloadEvent[]?[] ByProcess => byProcess;

    /// <summary>
    /// Returns these events with some processes' order relaxed. A sequence that this leaves alone is the same array.
    /// </summary>
    public ModeEvents Relaxed(RelaxedProcesses processes, Workload workload)
    {
        if (processes.Indices.IsEmpty)
            return this;
        if (_relaxedVariants.TryGetValue(processes, out var cached))
            return cached;

        var sequences = byProcess.ToArray();
        foreach (var process in processes.Indices)
        {
            if (sequences[process] is { } sequence)
                sequences[process] = OrderRelaxation.Apply(sequence, workload);
        }

        // If another thread was faster, its result is returned, so that all threads share one.
        return _relaxedVariants.GetOrAdd(processes, new ModeEvents(sequences));
    }
}
