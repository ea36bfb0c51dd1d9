namespace CompDse.Traces;

/// <summary>Gives threads the periods that <c>jobs.json</c> states, before their timers are paired.</summary>
internal static class StatedPeriods
{
    public static void Apply(TracedMode mode, Findings findings)
    {
        foreach (var process in mode.Processes)
        {
            if (!mode.JobSettings.Periods.TryGetValue(process.Name, out var stated))
                continue;

            if (!Array.Exists(process.Calls, call => call.Class is CallClass.Handler or CallClass.PeriodicHandler))
            {
                findings.Add(
                    ErrorCode.NoEffect,
                    mode.JobSettings.Location,
                    $"'{process.Name}' never waits for a time in mode '{mode.Name}', so its period has no effect",
                    "Name the thread that sleeps. In middleware, that is often not the thread that does the work."
                );
            }

            process.Calls = stated is { } period ? WithPeriod(process, period, mode) : [.. WithoutPeriods(process)];
        }
    }

    /// <summary>The thread's most used timer becomes periodic, and keeps the phase of its wake-ups.</summary>
    private static Call[] WithPeriod(TracedProcess process, long period, TracedMode mode)
    {
        var handlers = process.Calls.Where(call => call.Class is CallClass.Handler or CallClass.PeriodicHandler);
        var counts = handlers.CountBy(call => call.Id).ToList();
        if (counts.Count == 0)
            return process.Calls;

        var timer = counts.MaxBy(count => count.Value).Key;
        var grid = mode.Vocabulary.NumberId(InferredIds.Grid(0), likely: Vocabulary.Absent);
        var calls = process.Calls.Where(call => !(call.IsTrigger && call.Id == timer)).ToArray();
        foreach (ref var call in calls.AsSpan())
        {
            if (!call.IsMessage && call.Id == timer)
                call = call with { Class = CallClass.PeriodicHandler, Amount = period, Id = grid };
        }

        return calls;
    }

    /// <summary>Each wait for a periodic timer becomes a timer of that wait's length.</summary>
    private static IEnumerable<Call> WithoutPeriods(TracedProcess process)
    {
        var previousEnd = -Period.Latest;
        foreach (var call in process.Calls.Where(call => call.Class != CallClass.PeriodicTrigger))
        {
            if (call.Class != CallClass.PeriodicHandler)
            {
                yield return call;
            }
            else if (process.Timeline.LastBlocked(previousEnd, call.Start) is { } wait && wait.Start > -Period.Latest)
            {
                yield return call with
                {
                    Class = CallClass.Trigger,
                    Start = wait.Start,
                    End = wait.Start,
                    Amount = wait.Length,
                };
                yield return call with
                {
                    Class = CallClass.Handler,
                };
            }

            previousEnd = Math.Max(previousEnd, call.End);
        }
    }
}
