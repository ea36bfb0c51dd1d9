namespace CompDse;

/// <summary>
/// Writes never block and every read names its channel, so whether a workload runs to its end does not depend on any
/// timing. One untimed pass therefore settles it for every design, before anything is simulated or rendered.
/// </summary>
internal static class DeadlockCheck
{
    private const int MostNamed = 12;

    public static void Verify(Workload workload, int mode)
    {
        var sequences = workload.EventsOf(mode).ByProcess;
        var position = new int[sequences.Length];
        var written = new int[workload.Channels.Count];
        var read = new int[workload.Channels.Count];
        var awaited = new bool[workload.Channels.Count];
        var runnable = new Queue<int>(Enumerable.Range(0, sequences.Length));
        while (runnable.TryDequeue(out var process))
            Advance(sequences[process] ?? [], ref position[process]);

        var stuck = Enumerable
            .Range(0, sequences.Length)
            .Where(process => position[process] < sequences[process]?.Length)
            .ToList();
        if (stuck.Count > 0)
        {
            var more = stuck.Count > MostNamed ? $"; and {stuck.Count - MostNamed} more processes wait" : "";
            throw new CompDseException(
                ErrorCode.Deadlock,
                $"mode '{workload.Modes[mode]}' deadlocks: {string.Join("; ", stuck.Take(MostNamed).Select(Describe))}{more}. "
                    + "Every read needs a write that does not itself depend on that read."
            );
        }

        void Advance(WorkloadEvent[] sequence, ref int at)
        {
            for (; at < sequence.Length; at++)
            {
                var kind = sequence[at].Kind;
                var channel = sequence[at].Subject;
                if (kind == EventKind.Write)
                {
                    written[channel]++;
                    if (awaited[channel])
                        runnable.Enqueue(workload.Wiring[channel].Target);
                    awaited[channel] = false;
                }
                else if (kind == EventKind.Read && workload.Wiring[channel].Source >= 0)
                {
                    awaited[channel] = read[channel] == written[channel];
                    if (awaited[channel])
                        return;
                    read[channel]++;
                }
            }
        }

        string Describe(int process)
        {
            var channel = sequences[process]![position[process]].Subject;
            var writer = workload.Wiring[channel].Source;
            var fate =
                sequences[writer] is null ? ", which is not in this mode"
                : stuck.Contains(writer) ? ""
                : ", which has ended";
            return $"'{workload.Processes[process]}' waits for message {read[channel] + 1} from '{workload.Processes[writer]}'{fate}";
        }
    }
}
