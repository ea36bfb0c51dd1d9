namespace CompDse;

/// <summary>
/// Turns the stimuli that come from a clock into tasks without bodies. A stimulus with several releases in each period
/// gives several tasks, which share their process.
/// </summary>
internal sealed class AmaltheaReleases(AmaltheaRemarks remarks, AmaltheaProcess process)
{
    /// <summary>A normal jitter without bounds is cut off at this many deviations.</summary>
    private const int DeviationsOfAJitter = 3;

    private static readonly string[] ClockTypes =
    [
        "PeriodicStimulus",
        "PeriodicSyntheticStimulus",
        "PeriodicBurstStimulus",
        "RelativePeriodicStimulus",
        "VariableRateStimulus",
        "ArrivalCurveStimulus",
        "SingleStimulus",
        "PeriodicActivation",
        "SporadicActivation",
        "VariableRateActivation",
        "SingleActivation",
    ];

    public static bool IsClock(AmaltheaElement stimulus) => ClockTypes.Contains(stimulus.Type);

    public List<TaskSpec> Of(AmaltheaElement stimulus) =>
        stimulus.Type switch
        {
            "PeriodicStimulus" => [OfPeriodic(stimulus)],
            "PeriodicSyntheticStimulus" => InEachPeriod(
                stimulus,
                [.. stimulus.All("occurrenceTimes").Select(time => time.AsTime())]
            ),
            "PeriodicBurstStimulus" => OfBurst(stimulus),
            "RelativePeriodicStimulus" or "SporadicActivation" => [OfRelative(stimulus)],
            "VariableRateStimulus" or "VariableRateActivation" => [OfVariableRate(stimulus)],
            "ArrivalCurveStimulus" => [OfArrivalCurve(stimulus)],
            "PeriodicActivation" => [OfActivation(stimulus)],
            _ => [Once(TimeOf(stimulus, "occurrence") + TimeOf(stimulus, "min"))],
        };

    private static long TimeOf(AmaltheaElement element, string role) => element.One(role)?.AsTime() ?? 0;

    private static CompDseException Lacks(AmaltheaElement stimulus, string what) =>
        stimulus.Error(
            $"'{stimulus.Name}' has no {what} above zero, so the times of its releases are unknown. Give it one."
        );

    private static long RecurrenceOf(AmaltheaElement stimulus)
    {
        var period = TimeOf(stimulus, "recurrence");
        return period > 0 ? period : throw Lacks(stimulus, "recurrence");
    }

    private TaskSpec Once(long offset) => Task(ReleaseKind.Once, new() { Offset = offset });

    private TaskSpec Task(ReleaseKind release, TaskSettings settings) =>
        new(process.Name, process.Name, release) { Settings = settings };

    private TaskSpec Periodic(long period, long offset) =>
        Task(ReleaseKind.Periodic, new() { Period = period, Offset = offset });

    private TaskSpec Sporadic(AmaltheaElement stimulus, AmaltheaDeviation gaps)
    {
        var extra = gaps.ToSampler(minus: gaps.Least);
        if (gaps.Least < 1 && extra.Mean < 1)
            throw Lacks(stimulus, "time between releases");

        var task = Task(
            ReleaseKind.Sporadic,
            new() { Period = Picoseconds.Round(gaps.Least), Offset = TimeOf(stimulus, "offset") }
        );
        return extra.Mean >= 1 ? task with { ExtraGap = extra } : task;
    }

    /// <summary>
    /// A jitter may come before the periodic instant, but that of a task only delays. So the offset moves.
    /// </summary>
    private TaskSpec OfPeriodic(AmaltheaElement stimulus)
    {
        var period = RecurrenceOf(stimulus);
        var (earliest, latest) = stimulus.One("jitter") is { } element ? RangeOfJitter(element) : (0, 0);
        var jitter = Picoseconds.Round(latest - earliest);
        if (TimeOf(stimulus, "minDistance") > Math.Max(period - jitter, 0))
        {
            remarks.Unmodelled(
                "the least distance between the releases of {0}. The jitter may bring them closer.",
                stimulus
            );
        }

        var offset = Picoseconds.Round(TimeOf(stimulus, "offset") + earliest);
        if (offset < 0)
            offset = ((offset % period) + period) % period;
        return Task(
            ReleaseKind.Periodic,
            new()
            {
                Period = period,
                Offset = offset,
                Jitter = jitter,
            }
        );
    }

    private (double Earliest, double Latest) RangeOfJitter(AmaltheaElement element)
    {
        var jitter = AmaltheaDeviationReader.Read(element, mayBeNegative: true);
        if (jitter.Mean is not null || jitter.Bins.Count > 0)
            remarks.Assumed("the jitter of {0} keeps its bounds, but is drawn evenly between them.", element);
        if (!jitter.IsNormal)
            return (jitter.Least, jitter.Most!.Value);

        var hasLowerBound = element.One("lowerBound") is not null;
        if (!hasLowerBound || jitter.Most is null)
        {
            remarks.Unmodelled(
                $"the jitter of {{0}} beyond {DeviationsOfAJitter} deviations, as it lacks a bound.",
                element
            );
        }

        var spread = DeviationsOfAJitter * jitter.Deviation;
        return (hasLowerBound ? jitter.Least : jitter.Mean!.Value - spread, jitter.Most ?? jitter.Mean!.Value + spread);
    }

    private List<TaskSpec> OfBurst(AmaltheaElement stimulus)
    {
        var distance = TimeOf(stimulus, "occurrenceMinDistance");
        var count = Math.Max(stimulus.Count("occurrenceCount"), 1);
        var length = TimeOf(stimulus, "burstLength");
        if (length > 0 && distance > 0)
            count = Math.Min(count, (length / distance) + 1);
        if (length > (double)distance * (count - 1))
        {
            remarks.Unmodelled(
                "the varying distances within the bursts of {0}. Each burst is as dense as it may be.",
                stimulus
            );
        }

        var releases = Enumerable.Range(0, (int)Math.Min(count, Limits.AmaltheaReleases + 1));
        return InEachPeriod(stimulus, [.. releases.Select(release => Picoseconds.Scale(distance, release))]);
    }

    private List<TaskSpec> InEachPeriod(AmaltheaElement stimulus, List<long> times)
    {
        if (times.Count == 0)
            throw stimulus.Error($"'{stimulus.Name}' has no times of occurrence. Give it at least one.");
        if (times.Count > Limits.AmaltheaReleases)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"'{stimulus.Name}' has more than {Limits.AmaltheaReleases} releases in a period. "
                    + "Describe it as a relative periodic stimulus.",
                stimulus.Location
            );
        }

        var offset = TimeOf(stimulus, "offset");
        if (stimulus.Type == "PeriodicSyntheticStimulus" && stimulus.One("recurrence") is null)
            return times.ConvertAll(time => Once(Picoseconds.Add(offset, time)));
        return times.ConvertAll(time => Periodic(RecurrenceOf(stimulus), Picoseconds.Add(offset, time)));
    }

    private TaskSpec OfRelative(AmaltheaElement stimulus)
    {
        var gaps = stimulus.Children.FirstOrDefault(child =>
            child.Role is "nextOccurrence" or "occurrence" or "activation" or "activationDeviation"
        );
        return Sporadic(stimulus, AmaltheaDeviationReader.Read(gaps ?? throw Lacks(stimulus, "time between releases")));
    }

    private TaskSpec OfVariableRate(AmaltheaElement stimulus)
    {
        var rates = stimulus.One("occurrencesPerStep") is { } element ? AmaltheaDeviationReader.Read(element) : null;
        var highest = rates?.Most ?? rates?.Mean ?? 0;
        if (highest <= 0)
            throw Lacks(stimulus, "number of occurrences per step");
        if (rates!.Least != rates.Most || stimulus.One("scenario") is not null)
            remarks.Unmodelled("the varying rate of {0}. Releases come evenly, at the highest rate.", stimulus);

        var gap = TimeOf(stimulus, "step") / highest;
        return Sporadic(stimulus, new(gap, gap));
    }

    /// <summary>An entry gives the least and the longest time in which a number of releases come.</summary>
    private TaskSpec OfArrivalCurve(AmaltheaElement stimulus)
    {
        var entries = stimulus.All("entries").Where(entry => entry.Count("numberOfOccurrences") > 1).ToList();
        var fewest = entries.MinBy(entry => entry.Count("numberOfOccurrences"))
            ?? throw Lacks(stimulus, "time between releases");
        double gapCount = fewest.Count("numberOfOccurrences") - 1;
        if (entries.Count > 1 || gapCount > 1)
        {
            remarks.Unmodelled(
                "the arrival curves of {0} for more than two releases. Each gap is drawn by itself.",
                stimulus
            );
        }

        if (TimeOf(fewest, "upperTimeBorder") == 0)
        {
            remarks.Unmodelled(
                "the longest time between the releases of {0}, which the model does not give. Each gap is the shortest.",
                stimulus
            );
        }

        var least = TimeOf(fewest, "lowerTimeBorder") / gapCount;
        return Sporadic(stimulus, new(least, Math.Max(least, TimeOf(fewest, "upperTimeBorder") / gapCount)));
    }

    private TaskSpec OfActivation(AmaltheaElement activation)
    {
        string[] roles = ["recurrence", "min", "max"];
        var period = roles.Select(role => TimeOf(activation, role)).FirstOrDefault(time => time > 0);
        if (period > 0)
            return Periodic(period, TimeOf(activation, "offset"));

        remarks.Unmodelled(
            "the periods of the activations {0}, which have no recurrence. Each releases one job, at its offset.",
            activation
        );
        return Once(TimeOf(activation, "offset"));
    }
}
