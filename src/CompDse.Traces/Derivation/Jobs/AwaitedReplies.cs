namespace CompDse.Traces;

/// <summary>
/// Makes one job of a periodic request, the wait for its reply and the work after that. The job's response time then
/// covers the threads that serve it, as when a timer's thread waits for the callback that it has queued.
/// </summary>
internal static class AwaitedReplies
{
    /// <summary>A task waits for its replies if this share of its jobs got one before the next job began.</summary>
    private const double NearlyAll = 0.9;

    public static void Join(JobGraph graph)
    {
        foreach (var periodic in graph.Tasks.FindAll(task => task.Timer is not null))
        {
            // A thread that also serves other releases does not block for a reply.
            var sameThread = graph.Tasks.FindAll(task => task.Thread == periodic.Thread && task != periodic);
            if (sameThread.Exists(task => task.Source != periodic))
                continue;

            foreach (var rest in sameThread.TakeWhile(task => FollowsEachJob(task, periodic)))
                Join(periodic, rest, graph);
        }
    }

    private static bool FollowsEachJob(InferredTask rest, InferredTask periodic)
    {
        var thread = periodic.Thread;
        var following = rest.Jobs.Where(job => thread.ActivationAt(job.Start - 1).Job == job.First);
        return following.Select(job => job.First).Distinct().Count() >= NearlyAll * periodic.Jobs.Count;
    }

    private static void Join(InferredTask periodic, InferredTask rest, JobGraph graph)
    {
        var reply = rest.Trigger!;
        for (var hop = reply; hop is not null; hop = hop.Writer.Trigger)
            hop.IsAnswered = true;

        reply.Use = DataUse.Reply;
        reply.Reader = periodic;
        foreach (var job in rest.Jobs)
        {
            var whole = job.First;
            reply.ReadAt[whole] = job.Start;
            job.Activations.ForEach(whole.Add);
            whole.Activations.Sort((first, second) => first.Start.CompareTo(second.Start));
        }

        foreach (var onward in graph.Passings.Where(passing => passing.Writer == rest))
        {
            onward.Writer = periodic;
            var writes = onward.WrittenAt.ToList();
            onward.WrittenAt.Clear();
            foreach (var (job, time) in writes)
                onward.WrittenAt[job.First] = time;
            foreach (var job in onward.Reader.Jobs.Where(job => job.Parent?.Task == rest))
                job.Parent = job.First;
        }

        graph.Tasks.Remove(rest);
    }
}
