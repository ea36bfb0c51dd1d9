namespace CompDse.Traces.Ctf;

/// <summary>Reads the system calls of a kernel trace, as perf and each version of LTTng name them.</summary>
internal static class CtfSystemCalls
{
    /// <summary>The place of the number of bytes among the arguments of a read.</summary>
    private const int SizeArgument = 2;

    // Old versions of LTTng named an entry sys_read, and every return exit_syscall.
    private static readonly string[] EntryPrefixes = ["syscall_entry_", "compat_syscall_entry_", "sys_enter_", "sys_"];
    private static readonly string[] ReturnPrefixes = ["syscall_exit_", "compat_syscall_exit_", "sys_exit_"];

    /// <summary>The function that reads an event of this name, or null if it is of no call that is followed.</summary>
    public static Func<CtfStream, KernelEvent?>? ReaderOf(string name)
    {
        if (CallAfter(ReturnPrefixes, name) is { } returning)
            return stream => ReadReturn(stream, returning, number: null);
        if (CallAfter(EntryPrefixes, name) is { } entered)
            return stream => new CallEntryEvent(entered, Number: null, ReadArguments(stream, entered));

        return name switch
        {
            "sys_enter" => ReadNumberedEntry,
            "exit_syscall" => stream => ReadReturn(stream, call: null, number: null),

            // To those versions of LTTng, sys_exit is the entry of the call 'exit'.
            "sys_exit" => stream => stream.Number("id") is { } number ? ReadReturn(stream, call: null, number) : null,
            _ => null,
        };
    }

    private static SystemCall? CallAfter(string[] prefixes, string name)
    {
        var prefix = Array.Find(prefixes, start => name.StartsWith(start, StringComparison.Ordinal));
        return prefix is null ? null : SystemCalls.Named(name[prefix.Length..]);
    }

    private static CallEntryEvent ReadNumberedEntry(CtfStream stream)
    {
        var arguments = default(Arguments);
        foreach (var (index, value) in stream.NumbersIn("args").Take(Arguments.Count).Index())
            arguments[index] = value;
        return new(Call: null, KernelFields.ReadRequired(stream, "id"), arguments);
    }

    private static CallReturnEvent ReadReturn(CtfStream stream, SystemCall? call, long? number)
    {
        var result = new CallReturnEvent(call, number, KernelFields.ReadRequired(stream, "ret"));
        if (call?.Kind is not (CallKind.Pipe or CallKind.SocketPair))
            return result;

        var descriptors = stream.NumbersIn(call.Kind == CallKind.Pipe ? "fildes" : "socket");
        return result with { Descriptors = [.. descriptors.Select(descriptor => (int)descriptor)] };
    }

    private static Arguments ReadArguments(CtfStream stream, SystemCall call)
    {
        var fields = ArgumentFields(stream);
        var arguments = default(Arguments);
        foreach (var (index, field) in fields.Take(Arguments.Count).Index())
            arguments[index] = field.Class is NumberClass ? field.Value : 0;

        // LTTng leaves out the arguments that a call fills in, so the later ones are placed by their names.
        foreach (var field in fields)
        {
            if (PlaceOf(field.Member.Name, call) is { } place && field.Class is NumberClass)
                arguments[place] = field.Value;
        }

        return arguments;
    }

    private static int? PlaceOf(string argument, SystemCall call) =>
        argument switch
        {
            "flags" => call.FlagsArgument,
            "count" or "size" or "vlen" when call.Kind == CallKind.Read => SizeArgument,
            "timeout" or "timeout_msecs" => call.TimeoutMillisecondsArgument,
            "utime" or "tvp" or "tsp" or "rqtp" => call.TimeoutPointerArgument,
            "options" => call.Kind == CallKind.WaitForChild ? 2 : 3,
            _ => null,
        };

    private static List<Field> ArgumentFields(CtfStream stream)
    {
        var fields = stream.Fields.MembersOf(stream.Fields.Root(Scope.Payload)).Select(index => stream.Fields[index]);
        return [.. fields.Where(field => !IsOfPerf(field.Member.Name))];
    }

    // perf puts the fields of its sample, those of all trace points and the call's number before the arguments.
    private static bool IsOfPerf(string field) =>
        field.StartsWith("perf_", StringComparison.Ordinal)
        || field.StartsWith("common_", StringComparison.Ordinal)
        || field.TrimStart('_') is "syscall_nr" or "nr";
}
