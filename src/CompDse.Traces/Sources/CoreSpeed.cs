using System.Text.Json;

namespace CompDse.Traces;

/// <summary>What a fixed loop got done on a core in a million cycles, just before and just after a recording.</summary>
internal sealed record CoreSpeed(int Core, long Before, long After)
{
    /// <summary>
    /// The key in <c>host.json</c>, whose value is written as in <c>{"0": [270, 268], "1": [331, 340]}</c>.
    /// </summary>
    public const string Key = "core_speeds";

    /// <summary>
    /// A core is slower than another if it gets less than this share done both times. Single probes of equal cores
    /// differ by a few percent.
    /// </summary>
    private const double NotableShare = 0.85;

    public static string Format(IEnumerable<CoreSpeed> speeds)
    {
        var members = speeds.Select(speed =>
            FormattableString.Invariant($"\"{speed.Core}\": [{speed.Before}, {speed.After}]")
        );
        return $"{{{string.Join(", ", members)}}}";
    }

    public static List<CoreSpeed> Read(JsonElement value) =>
        SettingsFile.Members(value, $"'{Key}'").ConvertAll(ReadOne);

    /// <summary>
    /// Warns if a core was slower than another on both sides of the recording, and so probably during it.
    /// </summary>
    public static void Report(List<CoreSpeed> speeds, Location location, Findings findings)
    {
        if (speeds.Count < 2)
            return;

        var slowest = speeds.MinBy(speed => (double)speed.Before + speed.After)!;
        var fastest = speeds.MaxBy(speed => (double)speed.Before + speed.After)!;
        var share = Math.Max((double)slowest.Before / fastest.Before, (double)slowest.After / fastest.After);
        if (share >= NotableShare)
            return;

        findings.Add(
            ErrorCode.SpeedsDiffer,
            location,
            $"core {slowest.Core} was at least {TextTable.Figure(new Ratio(1 - share))} slower than core {fastest.Core} "
                + "before and after this recording",
            "What ran on the slower core has too many cycles beside the rest. Record again, or record several runs."
        );
    }

    private static CoreSpeed ReadOne(JsonProperty member)
    {
        var numbers = SettingsFile
            .Items(member.Value)
            .Select(SettingsFile.Text)
            .Prepend(member.Name)
            .Select(WholeOf)
            .ToList();
        if (numbers is not [>= 0 and <= int.MaxValue, > 0, > 0])
        {
            throw SettingsFile.Error(
                $"the speeds of core '{member.Name}' are {member.Value.GetRawText()}. "
                    + "Give a core's number two whole numbers above zero, as in \"0\": [270, 268]."
            );
        }

        return new((int)numbers[0]!.Value, numbers[1]!.Value, numbers[2]!.Value);

        static long? WholeOf(string text) => FieldText.TryWhole(text, out var number) ? number : null;
    }
}
