namespace CompDse;

/// <summary>Warns where designs depend on what their trace cannot tell, and of settings that have no effect.</summary>
internal static class DesignWarnings
{
    /// <summary>
    /// Gives one warning of each kind, which lists the processes, hosts or switches that it is about.
    /// </summary>
    public static IEnumerable<Problem> Of(List<Design> designs)
    {
        var assumptions = designs
            .SelectMany(TraceAssumptions.Of)
            .Concat(designs.SelectMany(SplitGroups))
            .Concat(designs.SelectMany(RealTimeUnderFair));
        return
        [
            .. Summarise(ErrorCode.BeyondTheTrace, assumptions),
            .. Summarise(ErrorCode.NoEffect, IdleSettings(designs)),
        ];
    }

    private static IEnumerable<Problem> Summarise(ErrorCode code, IEnumerable<DesignRemark> remarks)
    {
        foreach (var kind in remarks.GroupBy(remark => remark.Template))
        {
            var names = kind.Select(remark => remark.Name).Distinct().ToList();
            yield return new(code, kind.Key.Replace("{0}", Wording.QuotedNames(names), StringComparison.Ordinal));
        }
    }

    private static IEnumerable<DesignRemark> SplitGroups(Design design)
    {
        const string Split =
            "the threads of {0} share memory, but this design splits them over hosts. "
            + "The model lacks the data that they would have to send, so map the whole process instead.";

        var groups = design.Workload.Groups;
        foreach (var members in groups.All)
        {
            var running = members.Where(process => design.Events.ByProcess[process] is not null);
            if (running.Select(design.HostNameOf).OfType<string>().Distinct().Count() > 1)
                yield return new(Split, groups.NameOfGroupOf(members[0])!);
        }
    }

    /// <summary>A recorded host gets the scheduler fair if its ordinary threads did most of the work.</summary>
    private static IEnumerable<DesignRemark> RealTimeUnderFair(Design design)
    {
        const string Approximated =
            "{0} had a real-time priority, but the scheduler fair only gives it the largest share of a core, "
            + "which lengthens its response times. Compare with the scheduler 'priority'.";

        if (!design.IsRecorded || design.Workload.AsTraced is not { } traced)
            yield break;

        var tasks = design.Workload.Origin.TaskSet.Tasks.Where(task =>
            task.IsIn(design.Mode) && task.Settings.Period > 0
        );
        foreach (var process in tasks.Select(task => Process.Named(task.Process)).Distinct())
        {
            var isRealTime = traced.SettingsOf(design.Workload.IndexOf(process)).Priority < Limits.DefaultPriority;
            if (isRealTime && design.HostOf(process)?.Spec.Scheduler.Kind == SchedulerKind.Fair)
                yield return new(Approximated, process.Name);
        }
    }

    /// <summary>
    /// The settings that have no effect in any design. A setting may well be idle in only some designs, as when
    /// schedulers are compared.
    /// </summary>
    private static IEnumerable<DesignRemark> IdleSettings(List<Design> designs)
    {
        var changed = designs.SelectMany(ChangedSettings).Distinct();
        var idle = changed.Where(setting => !designs.Exists(setting.HasEffectIn));
        return idle.Select(setting => new DesignRemark(setting.Warning, setting.Process.Name));
    }

    /// <summary>
    /// The priorities and the nice values that differ from the traced ones, or else from the defaults.
    /// </summary>
    private static IEnumerable<SchedulerSetting> ChangedSettings(Design design)
    {
        const string IdlePriority = "the priority of {0} has no effect. Give its host the scheduler 'priority'.";
        const string IdleNiceValue = "the nice value of {0} has no effect. Give its host the scheduler 'fair'.";

        foreach (var (index, process) in design.Workload.Processes.Index())
        {
            var runsInMode = design.Events.ByProcess[index] is not null;
            if (!runsInMode)
                continue;

            var settings = design.SettingsOf(index);
            var original = TracedSettingsOf(process, design.Workload) ?? ProcessSettings.Default;
            if (settings.Priority != original.Priority)
                yield return new(process, SchedulerKind.Priority, IdlePriority);
            if (settings.Nice != original.Nice)
                yield return new(process, SchedulerKind.Fair, IdleNiceValue);
        }
    }

    /// <summary>
    /// The settings of a process in its trace. Tasks that were only described have no traced settings.
    /// </summary>
    private static ProcessSettings? TracedSettingsOf(Process process, Workload workload)
    {
        var basis = workload.Origin;
        var runsTasks = workload.TaskSet.Tasks.Any(task =>
            task.Process == process.Name && task.Release != ReleaseKind.Timer && !task.Settings.IsBackground
        );
        var wasRecorded = basis.Trace?.Outline.Mappings.Exists(entry =>
            entry.Process == process.Name && entry.Running > 0
        );
        return runsTasks && wasRecorded != true ? null : basis.Trace?.AsTraced.SettingsOf(basis.IndexOf(process));
    }

    /// <summary>A setting of a process that only one kind of scheduler reads.</summary>
    private sealed record SchedulerSetting(Process Process, SchedulerKind ReadBy, string Warning)
    {
        public bool HasEffectIn(Design design) =>
            design.Workload.Processes.Contains(Process) && design.HostOf(Process)?.Spec.Scheduler.Kind == ReadBy;
    }
}
