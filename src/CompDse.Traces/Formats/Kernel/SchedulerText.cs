namespace CompDse.Traces;

/// <summary>Reads a status trace from the scheduler's events in the text of perf or ftrace.</summary>
internal sealed class SchedulerText
{
    private readonly SchedulerLog _log;

    private SchedulerText(string path) => _log = new(path);

    public static StatusTrace Read(string path, ReadOptions options)
    {
        var reader = new SchedulerText(path);
        KernelText.Read(path, options, KernelPatterns.EventOfScheduler(), reader.Add);
        if (!reader._log.HasSwitches)
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                "there is no sched_switch event with a time in seconds here. "
                    + "Record sched:sched_switch on the monotonic clock, and print it without ftrace's latency-format, "
                    + "or print switch records with 'perf script --show-switch-events'.",
                new(path)
            );
        }

        return reader._log.ToStatus(options.Context.Findings);
    }

    private void Add(KernelLine line)
    {
        switch (line.Name)
        {
            case "sched_switch":
                var change = line.ReadSwitch();
                _log.AddSwitch(line.Time, line.ReadCore(), change);
                break;
            case "cpu_frequency":
                var frequency = line.ReadFrequencyChange();
                _log.AddFrequencyChange(line.Time, frequency.Core, frequency.Kilohertz);
                break;
            case "PERF_RECORD_SWITCH" or "PERF_RECORD_SWITCH_CPU_WIDE":
                AddSwitchRecord(line, isCpuWide: line.Name != "PERF_RECORD_SWITCH");
                break;
            default:
                _log.AddWakeUp(line.Time, line.ReadWokenThread(), isEarly: line.Name == "sched_waking");
                break;
        }
    }

    private void AddSwitchRecord(KernelLine line, bool isCpuWide)
    {
        var fields = line.MatchFields(KernelPatterns.SwitchRecord());
        var kind = fields["direction"].ValueSpan switch
        {
            "IN" => SchedulerEventKind.Dispatched,
            "OUT" => SchedulerEventKind.Blocked,
            _ => SchedulerEventKind.Preempted,
        };

        var task = KernelPatterns.PerfTask().Match(line.Columns.Trim());
        if (!task.Success)
            throw KernelLine.Unreadable("thread", line.Location);

        var thread = new NamedThread(KernelLine.ReadNumber(task.Groups["id"]), task.Groups["name"].Value);
        _log.AddSwitchRecord(line.Time, line.FindCore() ?? SchedulerEvent.UnknownCore, thread, kind, isCpuWide);
    }
}
