using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>How an outline lists cores or accelerators, as in <c>4x3GHz,2x1.5GHz:A53</c>.</summary>
internal static class ProcessorList
{
    /// <summary>Matches a group and the comma after it. Two commas stand for one comma in the name of a kind.</summary>
    private static readonly Regex Group = new(@"\G(?<size>[^,:]*)(:(?<kind>(?>,,|[^,])*))?(?<comma>,?)");

    /// <summary>Reads a setting into one entry for each processor.</summary>
    public static List<ProcessorEntry> Parse(string text, string host)
    {
        var processors = new List<ProcessorEntry>();
        var group = Group.Match(text);
        while (true)
        {
            AddGroup(processors, group, host);
            if (group.Groups["comma"].Length == 0)
                return processors;

            group = group.NextMatch();
        }
    }

    /// <summary>Writes each run of equal processors as one group.</summary>
    public static string Format(IReadOnlyList<ProcessorEntry> processors)
    {
        var groups = new List<string>();
        var first = 0;
        for (var index = 1; index <= processors.Count; index++)
        {
            var processor = processors[first];
            if (index < processors.Count && processors[index] == processor)
                continue;

            var kind = processor.Kind == "" ? "" : $":{processor.Kind.Replace(",", ",,")}";
            groups.Add($"{index - first}x{UnitScale.Frequency.Format(processor.Hertz)}{kind}");
            first = index;
        }

        return string.Join(",", groups);
    }

    private static void AddGroup(List<ProcessorEntry> processors, Match group, string host)
    {
        var parts = group.Groups["size"].Value.Split('x');
        var kind = group.Groups["kind"];
        var hasEmptyKind = kind.Success && kind.Length == 0;
        if (
            parts.Length != 2
            || hasEmptyKind
            || !Numeral.TryCount(parts[0], out var count)
            || count is < 0 or > int.MaxValue
        )
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                $"'{group.Value.TrimEnd(',')}' does not describe cores. Write it as in cores=4x3GHz,2x1.5GHz."
            );
        }

        // Neither an empty group nor too large a total is allowed.
        var countToCheck = count == 0 ? 0 : processors.Count + count;
        Limits.CheckedCores(countToCheck, host);

        var hertz = Statement.RequirePositive(UnitScale.Frequency.Parse(parts[1]), "the frequency");
        processors.AddRange(Enumerable.Repeat(new ProcessorEntry(hertz, kind.Value.Replace(",,", ",")), (int)count));
    }
}
