namespace CompDse.Traces;

/// <summary>
/// Chooses the callbacks that become tasks, and says what the trace lacks of them or what is left out.
/// </summary>
internal static class CallbackChoice
{
    /// <summary>Housekeeping is left out without a warning while it is at most this share of the work.</summary>
    private const double ToleratedShare = 0.05;

    private const int MostProgramsNamed = 5;

    private const string StartEarlier =
        "ROS 2 describes nodes, topics and timers only when they are created. "
        + "Start 'ros2 trace' before the nodes, or put a Trace action first in the launch file.";

    public static List<Ros2Callback> Choose(Ros2Trace trace, bool keepsHousekeeping, Findings findings)
    {
        var ran = MergeRenewedTimers(trace.Callbacks.FindAll(callback => callback.Runs.Count > 0));
        if (ran.Count == 0)
        {
            throw Error(
                trace,
                "no callback runs in this trace. Enable all events 'ros2:*', as 'ros2 trace' does, "
                    + "and trace while the nodes work. "
                    + "Only nodes in C++ have trace points for their callbacks."
            );
        }

        CheckCreationIsTraced(trace, ran, findings);
        return keepsHousekeeping ? ran : WithoutHousekeeping(trace, ran, findings);
    }

    /// <summary>
    /// A timer that a node creates anew after the last run of an equal timer is that timer, as for a timeout.
    /// </summary>
    private static List<Ros2Callback> MergeRenewedTimers(List<Ros2Callback> callbacks)
    {
        var merged = new List<Ros2Callback>();
        var latest = new Dictionary<(Ros2Node Node, long Period), Ros2Callback>();
        foreach (var callback in callbacks)
        {
            if (callback is { Kind: Ros2CallbackKind.Timer, Node: { } node })
            {
                var key = (node, callback.Period);
                if (latest.TryGetValue(key, out var earlier) && earlier.Runs[^1].Start <= callback.CreatedAt)
                {
                    earlier.TakeOverRunsOf(callback);
                    continue;
                }

                latest[key] = callback;
            }

            merged.Add(callback);
        }

        return merged;
    }

    private static void CheckCreationIsTraced(Ros2Trace trace, List<Ros2Callback> ran, Findings findings)
    {
        var unknown = ran.FindAll(callback => callback.Kind == Ros2CallbackKind.Unknown);
        if (unknown.Count == 0)
            return;

        var programs = string.Join(
            ", ",
            unknown.Select(callback => $"'{callback.Program.Name}'").Distinct().Take(MostProgramsNamed)
        );
        var cause =
            $"the trace lacks the creation of {Wording.Count(unknown.Count, "callback")} of {programs}, "
            + "so it began after their nodes did";
        if (unknown.Count == ran.Count)
            throw Error(trace, $"{cause}. {StartEarlier}");

        findings.Add(
            ErrorCode.Ros2Trace,
            trace.Location,
            cause,
            $"Such callbacks keep their work and their traced times, but have no topics and are in no chain. {StartEarlier}"
        );
    }

    private static List<Ros2Callback> WithoutHousekeeping(Ros2Trace trace, List<Ros2Callback> ran, Findings findings)
    {
        var kept = ran.FindAll(callback => !Housekeeping.Has(callback));
        if (kept.Count == 0)
        {
            throw Error(
                trace,
                "only housekeeping callbacks run in this trace. Trace while the nodes work, or give --housekeeping."
            );
        }

        var share = 1 - (WorkOf(kept) / WorkOf(ran));
        if (share > ToleratedShare)
        {
            findings.Add(
                ErrorCode.SkippedInput,
                trace.Location,
                "housekeeping, such as /parameter_events and /clock, "
                    + $"is left out although it is {TextTable.Figure(new Ratio(share))} of the callbacks' time",
                "Give --housekeeping to keep it."
            );
        }

        foreach (var callback in ran.Except(kept))
            callback.LeaveOutRunsFrom(long.MinValue);

        foreach (var run in kept.SelectMany(callback => callback.Runs))
            run.Deliveries.RemoveAll(delivery => Housekeeping.HasTopic(delivery.Subscription.Topic));

        return kept;
    }

    private static double WorkOf(List<Ros2Callback> callbacks) =>
        callbacks.SelectMany(callback => callback.Runs).Sum(run => (double)(run.End - run.Start));

    private static CompDseException Error(Ros2Trace trace, string message) =>
        new(ErrorCode.Ros2Trace, message, trace.Location);
}
