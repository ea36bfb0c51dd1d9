namespace CompDse;

/// <summary>
/// Reads cycles, counts or times that may vary, such as <c>500</c>, <c>uniform(1ms,2ms)</c> or <c>traced(@plan)</c>.
/// </summary>
/// <param name="lists">The model's file of long lists, which is opened only if something refers to it.</param>
internal sealed class SamplerReader(Lazy<ListsFile> lists)
{
    private static readonly Dictionary<string, string> ArgumentsByName = new()
    {
        ["uniform"] = "LEAST,MOST",
        ["normal"] = "MEAN,DEVIATION[,LEAST[,MOST]]",
        ["beta"] = "MEAN,DEVIATION,LEAST,MOST",
        ["exponential"] = "MEAN",
        ["pareto"] = "MEAN,SHAPE",
        ["sampled"] = "VALUE,VALUE,...",
        ["traced"] = "VALUE,VALUE,...",
    };

    public Sampler ReadCycles(string text) => Read(text, ParseCycles);

    public Sampler ReadCounts(string text) => Read(text, ParseCount);

    public Sampler ReadTimes(string text) => Read(text, ParseTime);

    private static long ParseCycles(string text)
    {
        if (Numeral.TryCount(text, out var cycles) && cycles >= 0)
            return cycles;

        var isTime = UnitScale.Time.Split(text).Factor is not null;
        var remedy = isTime ? "Multiply the time by the core's frequency." : "Write a whole number of zero or more.";
        throw Error($"'{text.Trim()}' is not a number of cycles. {Numeral.ExplainMarks(text)}{remedy}");
    }

    private static long ParseCount(string text)
    {
        if (Numeral.TryCount(text, out var count) && count >= 0)
            return count;

        throw Error(
            $"'{text.Trim()}' is not a number of messages. Write a whole number of zero or more, "
                + "or a list such as traced(1,0) for a message in every other job."
        );
    }

    private static long ParseTime(string text)
    {
        var time = UnitScale.Time.Parse(text);
        return time >= 0 ? time : throw Error($"'{text.Trim()}' is negative. Give a time of zero or more.");
    }

    private static long ParseShape(string text)
    {
        const decimal LargestShape = 1_000_000;
        if (!Numeral.TryNumber(text, out var shape) || shape is < 0 or > LargestShape)
        {
            throw Error(
                $"'{text.Trim()}' is not the shape of a Pareto distribution. Give a number above 1, such as 2.5."
            );
        }

        return (long)Math.Ceiling(shape * SamplerWriter.MillionthsInAShape);
    }

    private static CompDseException Error(string message) => new(ErrorCode.ModelSyntax, message);

    private Sampler Read(string text, Func<string, long> parse)
    {
        var opening = text.IndexOf('(', StringComparison.Ordinal);
        if (opening < 0)
            return Sampler.Constant(parse(text));

        var name = text[..opening];
        if (!ArgumentsByName.TryGetValue(name, out var usage))
            throw Spelling.Unknown("distribution", name, ArgumentsByName.Keys);
        if (!text.EndsWith(')'))
            throw Error($"'{name}(' does not end with a closing parenthesis. Write {name}({usage}).");

        var inside = text[(opening + 1)..^1].Trim();
        if (name is "sampled" or "traced")
        {
            var values = inside.StartsWith('@')
                ? lists.Value.ValuesOf(inside[1..], parse)
                : Numeral.SplitList(inside).Select(parse);
            return name == "sampled" ? Sampler.Samples(values) : Sampler.Sequence(values);
        }

        return (name, Numeral.SplitList(inside)) switch
        {
            ("uniform", [var least, var most]) => Sampler.Uniform(parse(least), parse(most)),
            ("normal", [var mean, var deviation]) => Sampler.Normal(
                parse(mean),
                parse(deviation),
                least: 0,
                most: null
            ),
            ("normal", [var mean, var deviation, var least]) => Sampler.Normal(
                parse(mean),
                parse(deviation),
                parse(least),
                most: null
            ),
            ("normal", [var mean, var deviation, var least, var most]) => Sampler.Normal(
                parse(mean),
                parse(deviation),
                parse(least),
                parse(most)
            ),
            ("beta", [var mean, var deviation, var least, var most]) => Sampler.Beta(
                parse(mean),
                parse(deviation),
                parse(least),
                parse(most)
            ),
            ("exponential", [var mean]) => Sampler.Exponential(parse(mean)),
            ("pareto", [var mean, var shape]) => Sampler.Pareto(parse(mean), ParseShape(shape)),
            _ => throw Error($"'{name}' has too many or too few values. Write {name}({usage})."),
        };
    }
}
