namespace CompDse.Traces.Following;

/// <summary>Says what a kernel trace lacks, and what its model assumes in place of that.</summary>
internal static class KernelFindings
{
    /// <summary>A trace gives no model if more than one in this many of its switches follows a missing one.</summary>
    private const int SwitchesPerMissing = 4;

    /// <summary>Running that the trace may lack is reported from one part in this many of the trace's length.</summary>
    private const int PartsOfNotableRunning = 20;

    /// <summary>A tracer takes up to about this many nanoseconds to start on all cores.</summary>
    private const long LongestTracerStart = 10_000_000;

    private const string HowToRecord =
        "Record with 'perf sched record', or with sched_switch and sched_waking on all cores.";

    /// <summary>Refuses a trace that does not show when its threads ran.</summary>
    public static void CheckSwitches(KernelHistory history, Findings findings)
    {
        var location = new Location(history.Log.Path);
        if (history.Coverage.Switches == 0)
        {
            var message = $"there is no sched_switch event with a time in seconds here. {HowToRecord}";
            throw new CompDseException(ErrorCode.StatusCoverage, message, location);
        }

        if (history.MissingSwitches == 0)
            return;

        var cause =
            $"{Wording.Count(history.MissingSwitches, "switch", "switches")} must be missing "
            + $"beside the {Wording.Number(history.Coverage.Switches)} that the trace has";
        if (history.MissingSwitches * SwitchesPerMissing > history.Coverage.Switches)
        {
            var message = $"{cause}, as when only one command is traced, so running times are unknown. {HowToRecord}";
            throw new CompDseException(ErrorCode.StatusCoverage, message, location);
        }

        findings.Add(
            ErrorCode.LostEvents,
            location,
            cause,
            "A thread is taken to have got its core as early as it could, and a wait without a wake-up is a timer. "
                + "Enlarge the tracer's buffers."
        );
    }

    /// <summary>Names the threads that may have run for long before their core's first event.</summary>
    public static void ReportUnseenStarts(KernelHistory history, Findings findings)
    {
        var leastTime = Math.Max(LongestTracerStart, history.Span.Length / PartsOfNotableRunning);
        foreach (var (thread, time) in history.UnseenStarts.Where(start => start.Value > leastTime))
        {
            findings.Add(
                ErrorCode.KernelTraceAssumption,
                new(history.Log.Path),
                $"'{thread.Name}' has a core whose first event comes {Period.Seconds(time)} s into the trace",
                "What ran there before is not counted. Start tracing before the programs, or enlarge the tracer's buffers."
            );
        }
    }

    public static void Report(KernelHost host, Findings findings)
    {
        var location = new Location(host.History.Log.Path);
        foreach (var (cause, remedy) in Assumptions(host))
            findings.Add(ErrorCode.KernelTraceAssumption, location, cause, remedy);
        foreach (var gap in host.Replay.Transcript.Gaps.Warnings())
            findings.AddVerbatim(new(ErrorCode.KernelTraceAssumption, gap, location));
    }

    private static IEnumerable<Assumption> Assumptions(KernelHost host)
    {
        var history = host.History;
        if (history.Coverage.WakeUps is null)
        {
            yield return new(
                "the trace has no wake-ups",
                $"Every wait is a timer of its traced length, so the model cannot predict another design. {HowToRecord}"
            );
            yield break;
        }

        if (history.Coverage is { WakeUps: WakeUpKind.Queued, CoreCount: > 1 })
        {
            yield return new(
                "the trace has sched_wakeup but no sched_waking",
                "A wake-up from another core may then hide its waker, and becomes a timer. Record sched_waking too."
            );
        }

        if (host.Replay.Numbering.IsUnknown)
        {
            yield return new(
                "the numbers of the system calls are not those of x86-64 or Arm64",
                "The calls are not used."
            );
        }

        var waits = host.Threads.SelectMany(thread => thread.Waits).Where(wait => wait.HasEnded).ToList();
        foreach (var assumption in AssumptionsOfDependencies(host, waits).Concat(AssumptionsOfTimers(host, waits)))
            yield return assumption;
    }

    private static IEnumerable<Assumption> AssumptionsOfDependencies(KernelHost host, List<Wait> waits)
    {
        var dependencies = waits.Count(wait => wait is { IsInterruptible: true, Wake.By: not null });
        if (dependencies > 0 && !host.Replay.HasTransfers)
        {
            yield return new(
                "the trace has no reads and writes, so the threads depend on each other only at "
                    + $"{Wording.Count(dependencies, "wake-up")}",
                "Under another design, a thread may wait there needlessly, or run ahead where it did not wait in the trace. "
                    + "Predictions for fewer cores suffer least. Record the system calls too, or use 'compdse record'."
            );
        }

        if (dependencies > 0 && !host.History.Coverage.ShowsTimers)
        {
            yield return new(
                "the trace does not show interrupts",
                "A timer that expired while a chosen thread ran may count as a wake-up by that thread. "
                    + "Give perf.data in place of its text, or record the entries and exits "
                    + "of hrtimer_expire, irq_handler and softirq."
            );
        }
    }

    private static IEnumerable<Assumption> AssumptionsOfTimers(KernelHost host, List<Wait> waits)
    {
        var forPackets = host.Threads.Sum(thread => thread.Waits.Count(wait => host.IsForUnknownPacket(thread, wait)));
        if (forPackets > 0)
        {
            yield return new(
                $"a soft interrupt, as for a packet that is not followed, ended {Wording.Count(forPackets, "wait")}",
                "Such a wait keeps its traced length under every design, however fast the packet's sender is."
            );
        }

        if (host.WaitsForHeldBytes > 0)
        {
            yield return new(
                $"{Wording.Count(host.WaitsForHeldBytes, "wait")} ended with bytes that TCP had held back at their sender",
                "Such a wait lasts at least its traced time under every design, even on a faster network."
            );
        }

        // A thread's first wait has no length, as it began before the trace.
        var byOthers = waits.FindAll(wait =>
            wait is { IsInterruptible: true, Wake.IsFromAnotherProgram: true } && wait.Wake.Time > wait.From
        );
        if (byOthers.Count > 0)
        {
            var seconds = Period.Seconds(
                long.CreateSaturating(byOthers.Sum(wait => (double)(wait.Wake!.Time - wait.From)))
            );
            yield return new(
                $"threads that are not chosen ended {Wording.Count(byOthers.Count, "wait")} of {seconds} s in all",
                "Such a wait keeps its traced length under every design. Choose those threads too if they belong to the system."
            );
        }
    }

    private sealed record Assumption(string Cause, string Remedy);
}
