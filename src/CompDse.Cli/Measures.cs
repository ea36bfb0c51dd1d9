namespace CompDse.Cli;

/// <summary>Reads measures and their limits as the command line spells them.</summary>
/// <param name="design">The traced design.</param>
/// <param name="modes">
/// The modes of a search. If there are several, makespan and energy are summed over them, slack and throughputs
/// take their least value, and any other measure of a run takes its largest.
/// </param>
/// <param name="prices">The prices, if the command line gives any.</param>
/// <param name="power">The power figures, if the command line gives any.</param>
/// <param name="chains">The chains of the command line.</param>
internal sealed class Measures(Design design, List<Mode> modes, Prices? prices, PowerDraw? power, List<Chain> chains)
{
    public const string Forms = "makespan, cost, energy, utilisation:HOST or interval:SOURCE->TARGET";
    public const string QueueingForms =
        "makespan, response:ACTIVITY, throughput:ACTIVITY, utilisation:NAME, population:NAME or value:VARIABLE";

    private const string AtMost = "<=";
    private const string AtLeast = ">=";

    /// <summary>Adds a limit on a measure to an experiment, as a requirement or as a constraint.</summary>
    public delegate Experiment LimitAdder(Probe probe, object? atMost, object? atLeast);

    public static double Number(string text)
    {
        if (Numeral.TryReal(text, out var number))
            return number;

        throw new CompDseException(
            ErrorCode.InvalidValue,
            $"'{text}' is not a number. {Numeral.ExplainMarks(text)}Write it as in 149.5."
        );
    }

    /// <summary>Reads a number with its unit. Only zero needs no unit.</summary>
    public static double Number(string text, char unit)
    {
        var trimmed = text.Trim();
        if (trimmed.EndsWith(unit))
            return Number(trimmed[..^1]);
        if (Numeral.TryReal(trimmed, out var number) && number == 0)
            return 0;

        throw new CompDseException(ErrorCode.InvalidValue, $"'{text}' lacks its unit. Write it as in 15{unit}.");
    }

    /// <summary>A channel's name as the command line spells it, without blanks.</summary>
    public static string NameOf(Channel channel) => $"{channel.Source}->{channel.Target}";

    public static Channel FindChannel(Design design, string name)
    {
        var channels = design.Workload.Channels;
        var found = channels.FirstOrDefault(channel => name == channel.ToString() || name == NameOf(channel));
        if (found is null && name.Split("->") is [var source, var target])
        {
            var groups = design.Workload.Groups;
            var fullName = $"{groups.FullNameOf(source.Trim())}->{groups.FullNameOf(target.Trim())}";
            found = channels.FirstOrDefault(channel => fullName == NameOf(channel));
        }

        if (found is null)
            throw Spelling.Unknown("channel", name, channels.Select(NameOf));
        return found;
    }

    /// <summary>
    /// The measures that are taken unasked: the cost and the energy, if their figures were given, the maxima of
    /// the command line's chains, and the results that a UML file asks for.
    /// </summary>
    public IEnumerable<Probe> Implied()
    {
        if (prices is not null)
            yield return Named("cost");
        if (power is not null)
            yield return Named("energy");
        foreach (var probe in chains.SelectMany(ChainOption.MeasuresOf))
            yield return AcrossModes(probe);
        foreach (var output in design.Uml?.Outputs ?? [])
            yield return output;
    }

    public Probe Named(string text)
    {
        if (design.Uml is { } model)
            return ParseQueueingMeasure(text, model);
        return AcrossModes(ParseWorkloadMeasure(text));
    }

    /// <summary>Reads a limit such as <c>makespan&lt;=1.5s</c>, and passes it to <paramref name="add"/>.</summary>
    public Experiment ApplyLimit(string text, LimitAdder add)
    {
        var atMostIndex = text.LastIndexOf(AtMost, StringComparison.Ordinal);
        var atLeastIndex = text.LastIndexOf(AtLeast, StringComparison.Ordinal);
        var operatorIndex = Math.Max(atMostIndex, atLeastIndex);
        if (operatorIndex < 0)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{text}' is not a limit. Write it with <= or >=, and in quotes, as in 'makespan<=1.5s'."
            );
        }

        var probe = Named(text[..operatorIndex]);
        var limit = ParseQuantity(text[(operatorIndex + AtMost.Length)..], probe.Dimension);
        if (operatorIndex == atMostIndex)
            return add(probe, atMost: limit, atLeast: null);
        return add(probe, atMost: null, atLeast: limit);
    }

    private static object ParseQuantity(string text, Dimension dimension) =>
        dimension switch
        {
            Dimension.Time => TextOptions.Time(text),
            Dimension.Ratio => Ratio.Parse(text),
            Dimension.Energy => Number(text, unit: 'J').Joules,
            Dimension.Count => RunOptions.Whole(text.Trim(), 0, int.MaxValue),
            _ => Number(text),
        };

    private static Probe ParseQueueingMeasure(string text, UmlModel model) =>
        text.Trim().Split(':', 2) switch
        {
            [Experiment.MakespanName] => Design.Makespan.Probe,
            ["response", var jobClass] => JobClass.Named(jobClass).ResponseTime.Probe,
            ["throughput", var jobClass] => JobClass.Named(jobClass).Throughput.Probe,
            ["utilisation" or "utilization", var station] => Centre.Named(station).Utilisation.Probe,
            ["population", var station] => Centre.Named(station).Population.Probe,
            ["value", var variable] => ValueOf(model.Variable(variable)),
            _ => throw new CompDseException(
                ErrorCode.UnknownName,
                $"there is no measure '{text}' of a UML model. Choose {QueueingForms}."
            ),
        };

    private static Probe ValueOf(Variable<double> variable) =>
        Design.Computed($"value of {variable}", variable.In).Probe;

    private static CompDseException NoFiguresError(string measure, string options) =>
        new(ErrorCode.Usage, $"the {measure} has nothing to add up. Give {options}.");

    private Probe ParseWorkloadMeasure(string text) =>
        text.Trim().Split(':', 2) switch
        {
            [Experiment.MakespanName] => Design.Makespan.Probe,
            ["cost"] when prices is null => throw NoFiguresError(
                "cost",
                "--host-price, --core-price or --switch-price"
            ),
            ["cost"] => prices.Total.Probe,
            ["energy"] when power is null => throw NoFiguresError("energy", "--host-power or --core-power"),
            ["energy"] => power.Energy.Probe,
            ["utilisation" or "utilization", var host] => design.Platform.Host(host).Utilisation.Probe,
            ["interval", var channel] => FindChannel(design, channel).MeanInterval.Probe,
            _ => new TaskMeasures(design, chains).Find(text.Trim()) ?? throw UnknownMeasureError(text),
        };

    private CompDseException UnknownMeasureError(string text)
    {
        var ofTasks = design.Workload.TaskSet.IsEmpty && chains.Count == 0 ? "" : $" Or choose {TaskMeasures.Forms}.";
        return new(ErrorCode.UnknownName, $"there is no measure '{text}'. Choose {Forms}.{ofTasks}");
    }

    private Probe AcrossModes(Probe probe)
    {
        if (modes.Count <= 1 || probe.Kind is MeasureKind.Cost or MeasureKind.Computed)
            return probe;

        var combination = probe.Kind switch
        {
            MeasureKind.Makespan or MeasureKind.Energy => ModeCombination.Sum,
            MeasureKind.Slack or MeasureKind.JobThroughput or MeasureKind.MessageThroughput => ModeCombination.Min,
            _ => ModeCombination.Max,
        };
        return probe with { Modes = ModeSpan.Unweighted(combination, modes) };
    }
}
