namespace CompDse.Traces.Ctf;

/// <summary>Reads the fields of a kernel's events, under the names that LTTng and perf give them.</summary>
internal static class KernelFields
{
    /// <summary>LTTng subtracts this value from the kernel's priorities.</summary>
    private const int LttngPriorityOffset = 100;

    /// <summary>An event's name without its subsystem: LTTng's sched_switch is perf's sched:sched_switch.</summary>
    public static string NameOf(EventClass eventClass) => WithoutSubsystem(eventClass.Name);

    public static bool HasSwitches(TraceClass trace) =>
        trace.EventNames.Any(name => WithoutSubsystem(name) == "sched_switch");

    /// <summary>Reads an integer field that the event must have, under LTTng's name or else under perf's.</summary>
    public static long ReadRequired(CtfStream stream, string name, string? perfName = null)
    {
        var number = stream.Number(name);
        if (number is null && perfName is not null)
            number = stream.Number(perfName);
        return number ?? throw Missing(stream, name);
    }

    public static CompDseException Missing(CtfStream stream, string name) =>
        new(
            ErrorCode.TraceValue,
            $"the event '{stream.Class.Name}' has no number '{name}'. Record it with LTTng or perf.",
            new(stream.Path)
        );

    // The kernel's ids have 32 bits, and a tracer may declare a -1 among them as unsigned.
    public static int ReadId(CtfStream stream, string name, string? perfName = null)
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

    public static int ReadCore(CtfStream stream) => ReadId(stream, "cpu_id", "perf_cpu");

    public static SwitchEvent ReadSwitch(CtfStream stream)
    {
        var previous = ReadThread(stream, "prev_tid", "prev_pid", "prev_comm");
        var isFromLttng = stream.Number("prev_tid") is not null;
        var priority = stream.Number("prev_prio") + (isFromLttng ? LttngPriorityOffset : 0);
        var state = ReadRequired(stream, "prev_state");
        return new(previous, priority, state, ReadThread(stream, "next_tid", "next_pid", "next_comm"));
    }

    public static NamedThread ReadWokenThread(CtfStream stream) => ReadThread(stream, "tid", "pid", "comm");

    public static FrequencyEvent ReadFrequencyChange(CtfStream stream) =>
        new(ReadId(stream, "cpu_id"), Kilohertz: ReadRequired(stream, "state"));

    private static string WithoutSubsystem(string eventName) =>
        eventName[(eventName.IndexOf(':', StringComparison.Ordinal) + 1)..];

    private static NamedThread ReadThread(CtfStream stream, string idField, string perfIdField, string nameField) =>
        new(ReadId(stream, idField, perfIdField), stream.TextOrEmpty(nameField).ToString());
}
