using CompDse.Traces.Following;

namespace CompDse.Traces;

/// <summary>
/// What <c>compdse inspect</c> lists of a thread in a kernel trace, so that a user can choose threads.
/// </summary>
/// <param name="Host">The host's name in the model.</param>
/// <param name="Thread">The thread.</param>
/// <param name="Parent">The thread that made it, if the trace shows that.</param>
/// <param name="RunningTime">The nanoseconds that it was on a core.</param>
internal sealed record SurveyedThread(string Host, NamedThread Thread, NamedThread? Parent, long RunningTime)
{
    /// <summary>The threads of a host that have run, the busiest first.</summary>
    public static IEnumerable<SurveyedThread> AllOf(string host, KernelHistory history)
    {
        var threads = history.Threads.All.Where(thread => thread.RunningTime > 0);
        foreach (var thread in threads.OrderByDescending(thread => thread.RunningTime))
        {
            NamedThread? parent = thread.Parent is { } known ? new(known.Id, known.Name) : null;
            yield return new(host, new(thread.Id, thread.Name), parent, thread.RunningTime);
        }
    }
}
