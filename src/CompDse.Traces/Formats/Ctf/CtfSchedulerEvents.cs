namespace CompDse.Traces.Ctf;

/// <summary>Adds the scheduler's events of a kernel trace to the log that gives a status trace.</summary>
internal sealed class CtfSchedulerEvents(SchedulerLog log)
{
    /// <summary>The action that adds an event of this class to the log, or null if it is not the scheduler's.</summary>
    public Action<CtfStream>? HandlerOf(EventClass eventClass)
    {
        var name = KernelFields.NameOf(eventClass);
        if (WakeUpEvent.KindOf(name) is { } kind)
            return stream => AddWakeUp(stream, isEarly: kind == WakeUpKind.Waking);

        return name switch
        {
            "sched_switch" => AddSwitch,
            "cpu_frequency" or "power_cpu_frequency" => AddFrequencyChange,
            _ => null,
        };
    }

    private void AddSwitch(CtfStream stream) =>
        log.AddSwitch(stream.TimeOn(log.Time), KernelFields.ReadCore(stream), KernelFields.ReadSwitch(stream));

    private void AddWakeUp(CtfStream stream, bool isEarly) =>
        log.AddWakeUp(stream.TimeOn(log.Time), KernelFields.ReadWokenThread(stream), isEarly);

    private void AddFrequencyChange(CtfStream stream)
    {
        var change = KernelFields.ReadFrequencyChange(stream);
        log.AddFrequencyChange(stream.TimeOn(log.Time), change.Core, change.Kilohertz);
    }
}
