namespace CompDse.Cli;

/// <summary>Measures and their limits as the command line spells them.</summary>
/// <param name="design">The traced design.</param>
/// <param name="modes">
/// Those of a search. With several, makespan and energy are their sum, and any other measure is its largest value.
/// </param>
/// <param name="prices">Null if none was given.</param>
/// <param name="power">Null if none was given.</param>
internal sealed class Measures(Design design, List<Mode> modes, Prices? prices, PowerDraw? power)
{
    public const string Forms = "makespan, cost, energy, utilisation:HOST or interval:SOURCE->TARGET";
    public const string QueueingForms =
        "makespan, response:ACTIVITY, throughput:ACTIVITY, utilisation:NAME, population:NAME or value:VARIABLE";

    public static double Number(string text) =>
        Numeral.TryReal(text, out var number)
            ? number
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{text}' is not a number. {Numeral.Doubt(text)}Write it as in 149.5."
            );

    /// <summary>Reads a number with its unit. Only zero needs no unit.</summary>
    public static double Number(string text, char unit)
    {
        var trimmed = text.Trim();
        if (trimmed.EndsWith(unit))
            return Number(trimmed[..^1]);

        return Numeral.TryReal(trimmed, out var number) && number == 0
            ? 0
            : throw new CompDseException(ErrorCode.InvalidValue, $"'{text}' lacks its unit. Write it as in 15{unit}.");
    }

    /// <summary>Cost and energy, where their figures were given, and what a UML file asks for.</summary>
    public IEnumerable<Probe> Implied =>
        new[] { prices is null ? null : "cost", power is null ? null : "energy" }
            .OfType<string>()
            .Select(Named)
            .Concat(design.Uml?.Outputs ?? []);

    public Probe Named(string text)
    {
        if (design.Uml is { } model)
            return OfQueueing(text, model);

        var probe = text.Trim().Split(':', 2) switch
        {
            [Experiment.MakespanName] => Design.Makespan.Probe,
            ["cost"] => prices?.Total.Probe ?? throw Lacking("cost", "--host-price, --core-price or --switch-price"),
            ["energy"] => power?.Energy.Probe ?? throw Lacking("energy", "--host-power or --core-power"),
            ["utilisation" or "utilization", var host] => design.Platform.Host(host).Utilisation.Probe,
            ["interval", var ends] => ChannelOf(ends).MeanInterval.Probe,
            _ => throw new CompDseException(ErrorCode.UnknownName, $"there is no measure '{text}'. Choose {Forms}."),
        };
        var combination = probe.Kind is MeasureKind.Makespan or MeasureKind.Energy ? Combination.Sum : Combination.Max;
        return modes.Count > 1 && probe.Kind != MeasureKind.Cost
            ? probe with
            {
                Modes = new(combination, [.. modes.Select(mode => (mode, 1.0))]),
            }
            : probe;
    }

    /// <summary>Reads <c>makespan&lt;=1.5s</c>, and passes on the measure, its most and its least.</summary>
    public Experiment Limit(string text, Func<Probe, object?, object?, Experiment> apply)
    {
        var at = Math.Max(
            text.LastIndexOf("<=", StringComparison.Ordinal),
            text.LastIndexOf(">=", StringComparison.Ordinal)
        );
        if (at < 0)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{text}' is not a limit. Write it with <= or >=, and in quotes, as in 'makespan<=1.5s'."
            );
        }

        var probe = Named(text[..at]);
        var value = text[(at + 2)..];
        object limit = probe.Dimension switch
        {
            Dimension.Time => new Duration(UnitScale.Time.Parse(value)),
            Dimension.Ratio => Ratio.Parse(value),
            Dimension.Energy => Number(value, 'J').Joules,
            _ => Number(value),
        };
        return text[at] == '<' ? apply(probe, limit, null) : apply(probe, null, limit);
    }

    private static Probe OfQueueing(string text, UmlModel model) =>
        text.Trim().Split(':', 2) switch
        {
            [Experiment.MakespanName] => Design.Makespan.Probe,
            ["response", var jobs] => JobClass.Named(jobs).ResponseTime.Probe,
            ["throughput", var jobs] => JobClass.Named(jobs).Throughput.Probe,
            ["utilisation" or "utilization", var station] => Centre.Named(station).Utilisation.Probe,
            ["population", var station] => Centre.Named(station).Population.Probe,
            ["value", var name] => Design.Computed($"value of {model.Variable(name)}", model.Variable(name).In).Probe,
            _ => throw new CompDseException(
                ErrorCode.UnknownName,
                $"there is no measure '{text}' of a UML model. Choose {QueueingForms}."
            ),
        };

    private static CompDseException Lacking(string measure, string options) =>
        new(ErrorCode.Usage, $"the {measure} has nothing to add up. Give {options}.");

    private Channel ChannelOf(string ends) =>
        design.Workload.Channels.FirstOrDefault(channel =>
            ends == $"{channel}" || ends == $"{channel.Source}->{channel.Target}"
        )
        ?? throw Spelling.Unknown(
            "channel",
            ends,
            design.Workload.Channels.Select(channel => $"{channel.Source}->{channel.Target}")
        );
}
