using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>One event in the text of perf or ftrace, cut into its parts.</summary>
/// <param name="Location">The file and the line.</param>
/// <param name="Columns">The text before the time, which has the task and the core.</param>
/// <param name="Time">The time in nanoseconds.</param>
/// <param name="Name">The event's name, without its subsystem.</param>
/// <param name="Fields">The text after the name.</param>
internal readonly record struct KernelLine(Location Location, string Columns, long Time, string Name, string Fields)
{
    public const string HowToPrint =
        "print it with 'perf script --ns --show-switch-events' or 'trace-cmd report -t', and leave out no column";

    public static CompDseException Unreadable(string part, Location location) =>
        new(
            ErrorCode.TraceValue,
            $"the {part} of this event cannot be read. If the file was cut off, copy it again; otherwise {HowToPrint}.",
            location
        );

    /// <summary>Reads digits that a pattern has kept short enough.</summary>
    public static int ReadNumber(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>The core, or null if the line does not have that column.</summary>
    public int? FindCore()
    {
        var match = KernelPatterns.CoreColumn().Match(Columns);
        return match.Success ? ReadNumber(match.Groups["core"]) : null;
    }

    public int ReadCore() => FindCore() ?? throw Unreadable("core", Location);

    public SwitchEvent ReadSwitch()
    {
        var fields = MatchFields(KernelPatterns.KeyedSwitch(), KernelPatterns.ShortSwitch());
        var previous = new NamedThread(ReadNumber(fields["previd"]), fields["prevname"].Value);
        var next = new NamedThread(ReadNumber(fields["nextid"]), fields["nextname"].Value);
        return new(previous, ReadNumber(fields["priority"]), ReadState(fields["state"].ValueSpan), next);
    }

    public NamedThread ReadWokenThread()
    {
        var fields = MatchFields(KernelPatterns.KeyedWakeUp(), KernelPatterns.ShortWakeUp());
        return new(ReadNumber(fields["id"]), fields["name"].Value);
    }

    public FrequencyEvent ReadFrequencyChange()
    {
        var fields = MatchFields(KernelPatterns.Frequency());
        return new(ReadNumber(fields["core"]), ReadNumber(fields["kilohertz"]));
    }

    /// <summary>Splits the event's fields by the first pattern that fits.</summary>
    public GroupCollection MatchFields(params ReadOnlySpan<Regex> patterns)
    {
        foreach (var pattern in patterns)
        {
            var match = pattern.Match(Fields);
            if (match.Success)
                return match.Groups;
        }

        throw Unreadable("fields", Location);
    }

    // A state is printed as letters, or in the raw forms as the kernel's bits.
    private long ReadState(ReadOnlySpan<char> state)
    {
        if (!char.IsAsciiDigit(state[0]))
        {
            return state switch
            {
                "R" or "R+" => ThreadStates.Runnable,
                ['S' or 'T' or 't', ..] => ThreadStates.InterruptibleWait,
                ['X' or 'Z' or 'x', ..] => ThreadStates.Dead,
                _ => ThreadStates.UninterruptibleWait,
            };
        }

        var isHexadecimal = state.StartsWith("0x");
        var digits = isHexadecimal ? state["0x".Length..] : state;
        var style = isHexadecimal ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        if (!long.TryParse(digits, style, CultureInfo.InvariantCulture, out var bits))
            throw Unreadable("state", Location);

        return bits;
    }
}
