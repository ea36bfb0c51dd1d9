using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>Reads all the events that a model can use from the text of perf or ftrace.</summary>
internal sealed class KernelEventText(KernelLog log)
{
    private const string CallPrefix = "sys_";
    private const string EntryPrefix = "sys_enter_";
    private const string ReturnPrefix = "sys_exit_";

    public void Read(string path, ReadOptions options) =>
        KernelText.Read(path, options, KernelPatterns.EventOfKernel(), Add);

    private static long ReadHexadecimal(ReadOnlySpan<char> digits) =>
        long.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    private static Arguments ReadArguments(Group values)
    {
        var arguments = default(Arguments);
        foreach (var (index, value) in values.Captures.Take(Arguments.Count).Index())
            arguments[index] = ReadHexadecimal(value.ValueSpan);
        return arguments;
    }

    /// <summary>The flags that ftrace prints after the core. perf does not print them.</summary>
    private static byte? ReadFlags(KernelLine line) =>
        KernelPatterns.FlagsColumn().Match(line.Columns).Groups["context"].ValueSpan switch
        {
            "" => null,
            "." => 0,
            "s" => EventContext.SoftInterrupt,
            _ => EventContext.HardInterrupt,
        };

    private static CallEvent ReadNumberedCall(KernelLine line)
    {
        if (line.Name == "sys_enter")
        {
            var entry = line.MatchFields(KernelPatterns.NumberedEntry());
            return new CallEntryEvent(
                Call: null,
                KernelLine.ReadNumber(entry["number"]),
                ReadArguments(entry["value"])
            );
        }

        var exit = line.MatchFields(KernelPatterns.NumberedReturn());
        if (!long.TryParse(exit["result"].ValueSpan, CultureInfo.InvariantCulture, out var result))
            throw KernelLine.Unreadable("result", line.Location);
        return new CallReturnEvent(Call: null, KernelLine.ReadNumber(exit["number"]), result);
    }

    // perf prints 'sys_enter_read: fd: 0x3' and 'sys_exit_read: 0x1'.
    // ftrace prints 'sys_read(fd: 3)' and 'sys_read -> 0x1'.
    private static CallEvent? ReadNamedCall(KernelLine line)
    {
        string[] prefixes = [EntryPrefix, ReturnPrefix, CallPrefix];
        var hasOwnPrefix = line.Fields is ['(' or '-', ..];
        var prefix = hasOwnPrefix
            ? CallPrefix
            : prefixes.First(start => line.Name.StartsWith(start, StringComparison.Ordinal));
        if (SystemCalls.Named(line.Name[prefix.Length..]) is not { } call)
            return null;

        if (prefix == EntryPrefix || line.Fields.StartsWith('('))
        {
            var arguments = ReadArguments(KernelPatterns.NamedArguments().Match(line.Fields).Groups["value"]);

            // A new kernel prints the flags of an open by their names.
            if (call.FlagsArgument is { } flags && line.Fields.Contains("O_CLOEXEC", StringComparison.Ordinal))
                arguments[flags] = SystemCall.CloseOnExec;
            return new CallEntryEvent(call, Number: null, arguments);
        }

        var result = line.MatchFields(KernelPatterns.NamedReturn())["value"];
        return new CallReturnEvent(call, Number: null, ReadHexadecimal(result.ValueSpan));
    }

    private static InterruptEvent? ReadInterrupt(KernelLine line)
    {
        var vector = KernelPatterns.InterruptVector().Match(line.Fields);
        return InterruptEvent.Named(line.Name, vector.Success ? KernelLine.ReadNumber(vector.Groups["vector"]) : null);
    }

    private void Add(KernelLine line)
    {
        if (ReadEvent(line) is not { } kernelEvent)
            return;

        var task = KernelPatterns.TaskColumn().Match(line.Columns);
        int? thread = task.Success ? KernelLine.ReadNumber(task.Groups["id"]) : null;
        if (thread is { } id && task.Groups["process"] is { Success: true } process)
            log.ProcessByThread[id] = KernelLine.ReadNumber(process);
        log.Add(line.Time, line.ReadCore(), thread, kernelEvent, kernelEvent is WakeUpEvent ? ReadFlags(line) : null);
    }

    private KernelEvent? ReadEvent(KernelLine line) =>
        line.Name switch
        {
            "sched_switch" => ReadSwitch(line),
            _ when WakeUpEvent.KindOf(line.Name) is { } kind => new WakeUpEvent(Shared(line.ReadWokenThread()), kind),
            "cpu_frequency" => line.ReadFrequencyChange(),
            "sched_process_fork" => ReadFork(line.MatchFields(KernelPatterns.Fork())),
            "task_newtask" => ReadFork(line.MatchFields(KernelPatterns.NewTask())),
            "sys_enter" or "sys_exit" when line.Fields is ['N', 'R', ..] => ReadNumberedCall(line),
            _ when line.Name.StartsWith(CallPrefix, StringComparison.Ordinal) => ReadNamedCall(line),
            _ => ReadInterrupt(line),
        };

    private SwitchEvent ReadSwitch(KernelLine line)
    {
        var change = line.ReadSwitch();
        return change with { Previous = Shared(change.Previous), Next = Shared(change.Next) };
    }

    private ForkEvent ReadFork(GroupCollection fields)
    {
        var child = log.Thread(KernelLine.ReadNumber(fields["id"]), fields["name"].ValueSpan);
        return new(child, fields["flags"].Success ? ReadHexadecimal(fields["flags"].ValueSpan) : null);
    }

    private NamedThread Shared(NamedThread thread) => log.Thread(thread.Id, thread.Name);
}
