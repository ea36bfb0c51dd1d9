using System.Globalization;

namespace CompDse.Tests;

/// <summary>
/// Writes the text of a kernel trace. Times are milliseconds, and threads are given as <c>name:id</c>.
/// </summary>
/// <param name="hasFlags">Whether the text is that of ftrace, which shows interrupts, or else that of perf.</param>
internal sealed class KernelStory(bool hasFlags = true)
{
    public const string Idle = "swapper:0";

    private readonly Dictionary<int, string> _threadByCore = [];
    private readonly List<string> _lines = [];

    /// <summary>Gives a core to a thread. The thread that had the core leaves in a state such as S, R or Z.</summary>
    public KernelStory Switch(double time, int core, string next, string state = "S", string previousName = null)
    {
        var previous = _threadByCore.GetValueOrDefault(core, Idle).Split(':');
        var entering = next.Split(':');
        Event(
            time,
            core,
            "sched_switch",
            $"prev_comm={previousName ?? previous[0]} prev_pid={previous[1]} prev_prio=120 prev_state={state} ==> "
                + $"next_comm={entering[0]} next_pid={entering[1]} next_prio=120"
        );
        return Running(core, next);
    }

    /// <summary>Puts a thread on a core without an event.</summary>
    public KernelStory Running(int core, string thread)
    {
        _threadByCore[core] = thread;
        return this;
    }

    /// <summary>The context is ftrace's flag: a dot, or h or s in an interrupt.</summary>
    public KernelStory Wake(double time, int core, string thread, char context = '.', string name = "sched_waking") =>
        Event(time, core, name, $"comm={thread.Replace(":", " pid=")} prio=120 target_cpu=000", context);

    public KernelStory Fork(double time, int core, string child) =>
        Event(time, core, "sched_process_fork", $"comm=parent pid=1 child_comm={child.Replace(":", " child_pid=")}");

    public KernelStory Event(double time, int core, string name, string fields, char context = '.') =>
        Line(time, core, $"{name}: {fields}", context);

    public KernelStory Line(double time, int core, string text, char context = '.')
    {
        var thread = _threadByCore.GetValueOrDefault(core, Idle).Replace(':', hasFlags ? '-' : ' ');
        var flags = hasFlags ? $" d.{context}2." : "";
        var seconds = (100 + (time / 1000)).ToString("0.000000", CultureInfo.InvariantCulture);
        _lines.Add($"   {thread} [00{core}]{flags} {seconds}: {text}\n");
        return this;
    }

    public override string ToString() => string.Concat(_lines);
}
