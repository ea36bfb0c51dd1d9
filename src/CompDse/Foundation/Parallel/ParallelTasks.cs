using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace CompDse;

/// <summary>A parallel loop whose outcome does not depend on the number of threads.</summary>
internal static class ParallelTasks
{
    /// <summary>Has threads take numbered tasks in turn.</summary>
    /// <param name="tasks">The number of tasks.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="work">Does one task. It gets the number of its thread and the number of the task.</param>
    public static void Run(int tasks, int threads, Action<int, int> work)
    {
        var failures = new ConcurrentDictionary<int, ExceptionDispatchInfo>();
        var tasksTaken = 0;
        var threadsNeeded = Math.Min(tasks, threads);
        if (threadsNeeded > 1)
            RunOnThreads(threadsNeeded, TakeTasks);
        else
            TakeTasks(0);

        // Tasks are taken in order and finished once taken, so the first failure is the same for any number of threads.
        if (!failures.IsEmpty)
            failures[failures.Keys.Min()].Throw();

        void TakeTasks(int thread)
        {
            while (failures.IsEmpty)
            {
                var task = Interlocked.Increment(ref tasksTaken) - 1;
                if (task >= tasks)
                    return;

                try
                {
                    work(thread, task);
                }
                catch (Exception error)
                {
                    failures[task] = ExceptionDispatchInfo.Capture(error);
                }
            }
        }
    }

    // This is a method of its own, so that a run on one thread does not load the assembly of Parallel.
    private static void RunOnThreads(int threads, Action<int> work) => Parallel.For(0, threads, work);
}
