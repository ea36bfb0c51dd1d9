namespace CompDse;

/// <summary>Reads the processes of a model with their graphs, and keeps those that anything releases.</summary>
internal static class AmaltheaSoftware
{
    public static List<AmaltheaProcess> Read(AmaltheaDocument document)
    {
        var names = new AmaltheaNames();
        var declared = document.All("swModel", "tasks").Concat(document.All("swModel", "isrs")).ToList();
        var processes =
            declared.Count > 0
                ? declared.ConvertAll(element => new AmaltheaProcess(
                    element,
                    names.Claim(element.Name),
                    document.Targets(element, "stimuli")
                ))
                : OfActivations(document, names);

        var triggers = new AmaltheaTriggers(document, processes);
        var reader = new AmaltheaGraphReader(document, triggers);
        foreach (var process in processes)
        {
            if (declared.Count > 0)
                reader.ReadGraphOf(process);
            else
                reader.ReadCalls(process, RunnablesOf(process.Element, document));
        }

        var released = Released(processes);
        if (released.Count == 0)
        {
            // A part that is missing is the likelier cause, and a reference to it has a line to show.
            document.RequireLinkedParts();
            throw NothingRuns(document, processes);
        }

        RemarkOnIdle(document, processes, released);
        RemarkOnStimuli(document.Remarks, released, triggers);
        RemarkOnSemaphores(document.Remarks, released);
        return released;
    }

    /// <summary>An early model has no tasks yet, and says of each runnable when it is to run.</summary>
    private static List<AmaltheaProcess> OfActivations(AmaltheaDocument document, AmaltheaNames names)
    {
        var runnables = document.All("swModel", "runnables");
        var activations = runnables
            .SelectMany(runnable => document.Targets(runnable, "activations"))
            .Distinct()
            .ToList();
        foreach (var activation in activations)
        {
            document.Remarks.Unmodelled(
                "the tasks, as the model has none. The runnables of each activation ({0}) make one task, "
                    + "in the order of the file.",
                activation
            );
        }

        return activations.ConvertAll(activation => new AmaltheaProcess(
            activation,
            names.Claim(activation.Name),
            [activation]
        ));
    }

    private static IEnumerable<AmaltheaElement> RunnablesOf(AmaltheaElement activation, AmaltheaDocument document) =>
        document
            .All("swModel", "runnables")
            .Where(runnable => document.Targets(runnable, "activations").Contains(activation));

    /// <summary>The processes that a clock releases, and those that they trigger.</summary>
    private static List<AmaltheaProcess> Released(List<AmaltheaProcess> processes)
    {
        var released = processes.Where(process => process.Stimuli.Exists(AmaltheaReleases.IsClock)).ToHashSet();
        var pending = new Queue<AmaltheaProcess>(released);
        while (pending.TryDequeue(out var process))
        {
            foreach (var trigger in process.All<AmaltheaItem.Trigger>())
            {
                if (released.Add(trigger.Target))
                    pending.Enqueue(trigger.Target);
            }
        }

        return processes.FindAll(released.Contains);
    }

    private static CompDseException NothingRuns(AmaltheaDocument document, List<AmaltheaProcess> processes)
    {
        if (processes.Count > 0)
        {
            return processes[0]
                .Element.Error(
                    "no clock releases any task of this model, so nothing would run. Give a task a periodic stimulus."
                );
        }

        return new(
            ErrorCode.AmaltheaFile,
            "this model has no task, no ISR and no runnable with an activation, so nothing would run. "
                + "If the model is split, put the file with its software in the same folder.",
            new(document.Path)
        );
    }

    private static void RemarkOnIdle(
        AmaltheaDocument document,
        List<AmaltheaProcess> processes,
        List<AmaltheaProcess> released
    )
    {
        foreach (var process in processes.Except(released))
        {
            document.Remarks.Unmodelled(
                "the jobs of {0}, which nothing in the model releases. Each such process is left out.",
                process.Element
            );
        }

        var called = processes.SelectMany(process => process.Runnables);
        foreach (var runnable in document.All("swModel", "runnables").Except(called))
        {
            if (AmaltheaReference.Of(runnable, "activations").Any())
                document.Remarks.Unmodelled("the work of {0}. Each has an activation, but no task calls it.", runnable);
        }
    }

    private static void RemarkOnStimuli(
        AmaltheaRemarks remarks,
        List<AmaltheaProcess> processes,
        AmaltheaTriggers triggers
    )
    {
        foreach (var stimulus in processes.SelectMany(process => process.Stimuli))
        {
            if (!AmaltheaReleases.IsClock(stimulus) && !triggers.IsFired(stimulus))
            {
                remarks.Unmodelled(
                    "the releases by {0} that no task causes. The model does not say when they come, so none does.",
                    stimulus
                );
            }

            if (stimulus.Children.Any(IsCondition))
            {
                remarks.Unmodelled(
                    "the conditions on modes of the stimuli {0}. Each stimulus is always enabled.",
                    stimulus
                );
            }
        }

        static bool IsCondition(AmaltheaElement part) =>
            part.Role is "executionCondition" or "enablingModeValueList" or "disablingModeValueList"
            && part.Children.Length > 0;
    }

    private static void RemarkOnSemaphores(AmaltheaRemarks remarks, List<AmaltheaProcess> processes)
    {
        var userCounts = processes.SelectMany(process => process.Semaphores).CountBy(semaphore => semaphore);
        foreach (var (semaphore, _) in userCounts.Where(users => users.Value > 1))
        {
            remarks.Unmodelled(
                "the blocking at semaphores that tasks share: {0}. No job waits for a semaphore.",
                semaphore
            );
        }
    }
}
