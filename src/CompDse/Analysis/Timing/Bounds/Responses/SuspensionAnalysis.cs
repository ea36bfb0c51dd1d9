using System.Numerics;

namespace CompDse;

/// <summary>Bounds the time that a job spends off the cores: asleep, or at an accelerator and in its queue.</summary>
internal static class SuspensionAnalysis
{
    public static WorstTime TimeOf(TaskProfile task, SystemAnalysis system)
    {
        WorstTime total = 0;
        foreach (var step in task.Steps)
        {
            total += step.MostSleep;
            if (step.IsOffloaded)
                total += TimeUntilStart(task, step.Processors, system) + step.Most;
        }

        return total;
    }

    private static WorstTime TimeUntilStart(TaskProfile task, ulong accelerators, SystemAnalysis system)
    {
        var process = task.Process;
        var dispatch = Saturating.Add(process.WakeLatency, process.ContextSwitch);
        var users = process.Neighbours.Append(process).Where(user => user.Tasks.Any(UsesThem)).ToList();
        var count = BitOperations.PopCount(accelerators);
        if (users.Sum(user => user.Workers) <= count)
            return dispatch;
        if (process.Workers == 1)
            users.Remove(process);

        // With several accelerators, less urgent work can begin on one while the job is displaced from another.
        var window = new SingleServerWindow { LosesTies = true };
        WorstTime blocking = 0;
        foreach (var other in users.SelectMany(user => user.Tasks).Where(UsesThem))
        {
            var steps = Array.FindAll(other.Steps, IsOnThem);
            if (count == 1 && other.Process.IsLessUrgentThan(process))
            {
                blocking = steps.Select(step => step.Most).Aggregate(blocking, WorstTime.Max);
                continue;
            }

            var jobs = system.Arrivals.UnfinishedJobsOf(other);
            if ((other.Obstacle ?? jobs.Reason) is { } reason)
                return WorstTime.None(reason);

            var costs = steps.Select(step => Saturating.Add(step.Most.Time, dispatch, process.SwitchBack));
            window.Overtaking.Add(new(jobs, costs.Aggregate(Saturating.Add)));
        }

        if (!blocking.Exists)
            return blocking;

        window.Blocking = Saturating.Add(blocking.Time, dispatch);
        var wait = window.IsOverloaded() ? Picoseconds.Never : window.LongestResponse();
        return wait == Picoseconds.Never ? WorstTime.None(NoBound.EndlessBusyWindow(task.Name, process.Host)) : wait;

        bool IsOnThem(StepProfile step) => step.IsOffloaded && step.Processors == accelerators;

        bool UsesThem(TaskProfile other) => Array.Exists(other.Steps, IsOnThem);
    }
}
