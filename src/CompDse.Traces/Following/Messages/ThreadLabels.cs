namespace CompDse.Traces.Following;

/// <summary>What the traces call a thread.</summary>
/// <param name="Name">A name that nothing else on the host has.</param>
/// <param name="ThreadOf">The name of the first thread of its process, or null for that thread itself.</param>
internal readonly record struct ThreadLabel(string Name, string? ThreadOf);

/// <summary>
/// Names threads after their processes. The first thread of a process is <c>robot</c>, or <c>robot-2</c> in the next
/// process of that name. Its other threads are <c>robot/worker</c>, or <c>robot/2</c> if they have its name.
/// </summary>
internal static class ThreadLabels
{
    /// <param name="threads">The threads in the order of their creation.</param>
    /// <param name="nameOf">Gives the last name that a thread had.</param>
    /// <param name="labels">Hands out the host's names.</param>
    public static Dictionary<RecordedThread, ThreadLabel> Of(
        IEnumerable<RecordedThread> threads,
        Func<RecordedThread, string> nameOf,
        TraceLabels labels
    )
    {
        // The processes come first, so that the name of a process never depends on another process's threads.
        var processes = threads.GroupBy(thread => thread.Group).Select(InOrderOfDescent).ToList();
        var named = processes.ToDictionary(
            process => process[0],
            process => new ThreadLabel(labels.TakeName(nameOf(process[0])), ThreadOf: null)
        );

        foreach (var process in processes)
        {
            var processName = named[process[0]].Name;
            var number = 1;
            foreach (var thread in process.Skip(1))
            {
                var ownName = nameOf(thread);
                if (ownName == "" || ownName == nameOf(process[0]))
                {
                    number++;
                    ownName = $"{number}";
                }

                named[thread] = new(labels.TakeName($"{processName}/{ownName}"), processName);
            }
        }

        return named;
    }

    /// <summary>
    /// Orders a process's threads by their creators. Each thread makes its own threads in the same order in every run,
    /// whereas two threads race with each other.
    /// </summary>
    private static List<RecordedThread> InOrderOfDescent(IEnumerable<RecordedThread> threads)
    {
        var members = threads.ToHashSet();
        var byCreator = threads.ToLookup(thread => thread.Creator);
        var ordered = threads.Where(thread => thread.Creator is null || !members.Contains(thread.Creator)).ToList();

        // The list grows while it is read, as in a breadth-first search.
        for (var index = 0; index < ordered.Count; index++)
            ordered.AddRange(byCreator[ordered[index]]);
        return ordered;
    }
}
