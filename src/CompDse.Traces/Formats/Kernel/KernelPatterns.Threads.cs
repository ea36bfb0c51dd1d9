using System.Text.RegularExpressions;

namespace CompDse.Traces;

// These patterns are for the events that show what threads do to each other.
internal static partial class KernelPatterns
{
    private const string ThreadEventNames =
        "sched_process_fork|task_newtask|sys_(?:enter|exit)(?:_[a-z0-9_]+)?"
        + "|(?:irq_handler|softirq|hrtimer_expire|local_timer)_(?:entry|exit)";

    private const string Hexadecimal = "(?:0x)?(?<value>[0-9a-f]{1,16})";

    /// <summary>The time and the name of any event that a model can use.</summary>
    [GeneratedRegex(
        $@"{Time}{ExtraColumns}(?:[a-z_]+:)?"
            + $@"(?:(?<event>{EventNames}|{ThreadEventNames}){Modifiers}:|(?<event>sys_[a-z0-9_]+)(?=\(| -> ))"
    )]
    public static partial Regex EventOfKernel();

    /// <summary>ftrace's flags, as in <c>d.h3</c>. The third says which kind of interrupt the core is in.</summary>
    [GeneratedRegex(@"(?:\]\s+|\s[0-9]{1,4})[dXbD.][A-Za-z.](?<context>[ZzHhs.])[0-9a-f.]{1,2}\s+\z")]
    public static partial Regex FlagsColumn();

    /// <summary>
    /// The running thread, perhaps with its process, as perf (<c>a 7/8</c>) or ftrace (<c>a-8 (7)</c>) prints them.
    /// </summary>
    [GeneratedRegex(
        @"(?:\s(?:(?<process>[0-9]{1,9})/)?(?<id>[0-9]{1,9})"
            + @"|(?<![\s/])-(?<id>[0-9]{1,9})(?:\s+\(\s*(?:(?<process>[0-9]{1,9})|-+)\))?)\s+\[[0-9]+\][^\[]*\z"
    )]
    public static partial Regex TaskColumn();

    [GeneratedRegex(@"(?<!\S)child_comm=(?<name>.*?) child_pid=(?<id>[0-9]{1,9})(?!\S)")]
    public static partial Regex Fork();

    [GeneratedRegex(@"(?<!\S)pid=(?<id>[0-9]{1,9}) comm=(?<name>.*?) clone_flags=(?:0x)?(?<flags>[0-9a-f]{1,16}) ")]
    public static partial Regex NewTask();

    [GeneratedRegex(@"(?<!\S)vec=(?<vector>[0-9]{1,4})(?!\S)")]
    public static partial Regex InterruptVector();

    /// <summary>The fields of <c>raw_syscalls:sys_enter</c>: <c>NR 0 (3, 7ffc10, 1000, 0, 0, 0)</c>.</summary>
    [GeneratedRegex($@"\ANR (?<number>-?[0-9]{{1,9}}) \({Hexadecimal}(?:, {Hexadecimal})*\)")]
    public static partial Regex NumberedEntry();

    /// <summary>The fields of <c>raw_syscalls:sys_exit</c>: <c>NR 0 = 4096</c>.</summary>
    [GeneratedRegex(@"\ANR (?<number>-?[0-9]{1,9}) = (?<result>-?[0-9]+)\z")]
    public static partial Regex NumberedReturn();

    /// <summary>The arguments of a call that has its own trace point.</summary>
    [GeneratedRegex($@"\A\(?(?:\w+: {Hexadecimal}\b(?:, )?)*")]
    public static partial Regex NamedArguments();

    [GeneratedRegex(@"\A(?:-> )?0x(?<value>[0-9a-f]{1,16})\z")]
    public static partial Regex NamedReturn();
}
