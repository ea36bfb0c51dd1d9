namespace CompDse.Traces.Ctf;

/// <summary>Adds the scheduler's events of a kernel trace to a log. It knows the fields of LTTng and of perf.</summary>
internal sealed class CtfSchedulerEvents(SchedulerLog log)
{
    /// <summary>LTTng subtracts this value from the kernel's priorities.</summary>
    private const int LttngPriorityOffset = 100;

    public static bool HasSwitches(TraceClass trace) =>
        trace.EventNames.Any(name => WithoutSubsystem(name) == "sched_switch");

    /// <summary>The action that adds an event of this class to the log, or null if it is not the scheduler's.</summary>
    public Action<CtfStream>? HandlerOf(EventClass eventClass) =>
        WithoutSubsystem(eventClass.Name) switch
        {
            "sched_switch" => AddSwitch,
            "sched_wakeup" or "sched_wakeup_new" => stream => AddWakeUp(stream, isEarly: false),
            "sched_waking" => stream => AddWakeUp(stream, isEarly: true),
            "cpu_frequency" or "power_cpu_frequency" => AddFrequencyChange,
            _ => null,
        };

    // LTTng's sched_switch is perf's sched:sched_switch.
    private static string WithoutSubsystem(string eventName) =>
        eventName[(eventName.IndexOf(':', StringComparison.Ordinal) + 1)..];

    /// <summary>Reads an integer field that the event must have, under LTTng's name or else under perf's.</summary>
    private static long ReadRequired(CtfStream stream, string name, string? perfName = null)
    {
        var number = stream.Number(name);
        if (number is null && perfName is not null)
            number = stream.Number(perfName);
        if (number is null)
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                $"the event '{stream.Class.Name}' has no number '{name}'. Record it with LTTng or perf.",
                new(stream.Path)
            );
        }

        return number.Value;
    }

    // The kernel's ids have 32 bits, and a tracer may declare a -1 among them as unsigned.
    private static int ReadId(CtfStream stream, string name, string? perfName = null)
    {
        var id = ReadRequired(stream, name, perfName);
        if (id is < int.MinValue or > uint.MaxValue)
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                $"the '{name}' of the event '{stream.Class.Name}' has more than 32 bits. Record it with LTTng or perf.",
                new(stream.Path)
            );
        }

        return unchecked((int)id);
    }

    private void AddSwitch(CtfStream stream)
    {
        var time = stream.TimeOn(log.Time);
        var core = ReadId(stream, "cpu_id", "perf_cpu");
        var previous = ReadThread(stream, "prev_tid", "prev_pid", "prev_comm");
        var isFromLttng = stream.Number("prev_tid") is not null;
        var priority = stream.Number("prev_prio") + (isFromLttng ? LttngPriorityOffset : 0);
        var staysRunnable = ThreadStates.IsRunnable(ReadRequired(stream, "prev_state"));
        var next = ReadThread(stream, "next_tid", "next_pid", "next_comm");
        log.AddSwitch(time, core, previous, priority, staysRunnable, next);
    }

    private void AddWakeUp(CtfStream stream, bool isEarly)
    {
        var time = stream.TimeOn(log.Time);
        log.AddWakeUp(time, ReadThread(stream, "tid", "pid", "comm"), isEarly);
    }

    private void AddFrequencyChange(CtfStream stream)
    {
        var time = stream.TimeOn(log.Time);
        log.AddFrequencyChange(time, ReadId(stream, "cpu_id"), kilohertz: ReadRequired(stream, "state"));
    }

    /// <summary>Notes a thread's name in the log, and gives its id.</summary>
    private int ReadThread(CtfStream stream, string idField, string perfIdField, string nameField)
    {
        var thread = ReadId(stream, idField, perfIdField);
        log.AddThread(thread, stream.TextOrEmpty(nameField));
        return thread;
    }
}
