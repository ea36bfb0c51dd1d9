using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// The price or the power of each kind of part. A figure is for one owner or is the default for all others, and it is
/// for one speed or for any speed.
/// </summary>
/// <param name="figureName">What messages call a figure: "price" or "power".</param>
/// <param name="entries">The figures, in the order in which they were given.</param>
internal sealed class Tariff(string figureName, ImmutableList<Tariff.Entry> entries)
{
    private const double FigureLimit = 1e15;

    /// <summary>The hosts and the switches that have a figure of their own.</summary>
    public IEnumerable<object> Owners => entries.Select(entry => entry.Owner).OfType<object>();

    /// <summary>Whether a platform has the host or the switch that owns a figure.</summary>
    public static bool IsIn(Platform platform, object owner)
    {
        if (owner is Host host)
            return platform.Topology.Hosts.Contains(host.Name);
        return platform.SwitchSpecs.Any(spec => RefersTo((Switch)owner, spec, platform));
    }

    /// <summary>Adds a figure, in place of any earlier figure for the same part, owner and speed.</summary>
    public Tariff With(TariffPart part, double value, object? owner, long? speed = null)
    {
        var isInRange = value is >= 0 and < FigureLimit;
        if (!isInRange)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                FormattableString.Invariant($"a {figureName} cannot be {value}. Give zero or more, below 10^15.")
            );
        }

        var others = entries.RemoveAll(old => old.Part == part && Equals(old.Owner, owner) && old.Speed == speed);
        return new(figureName, others.Add(new(part, owner, speed, value)));
    }

    /// <summary>
    /// The price of the hosts that are in use, their cores, and the switches. It is summed in decimals, so that 3 x 0.1
    /// is 0.3.
    /// </summary>
    public double Cost(Design design)
    {
        var hosts = design.HostsInUse().Sum(PriceWithCores);
        var switches = design.Platform.SwitchSpecs.Sum(spec => (decimal)SwitchFigure(spec, design.Platform));
        return (double)(hosts + switches);
    }

    /// <summary>The energy that the hosts in use and their cores draw up to the makespan.</summary>
    /// <param name="design">The design that was run.</param>
    /// <param name="makespan">How long the run took.</param>
    /// <param name="busySeconds">Gives the total time for which a host's cores of one frequency ran.</param>
    public Energy Energy(Design design, Duration makespan, Func<HostSpec, Frequency, double> busySeconds)
    {
        var joules = 0.0;
        foreach (var host in design.HostsInUse())
        {
            var hostJoules = HostFigure(TariffPart.Host, host) * makespan.TotalSeconds;
            joules += hostJoules + JoulesOfCores(host, makespan, busySeconds);
        }

        return new(joules);
    }

    public override bool Equals(object? obj) => obj is Tariff other && other.ToString() == ToString();

    public override int GetHashCode() => entries.Count;

    /// <summary>This text is part of checkpoints' fingerprints, so it cannot change.</summary>
    public override string ToString() => string.Join("; ", entries.Select(Describe));

    private static string Describe(Entry entry) =>
        FormattableString.Invariant($"{entry.Part} {entry.Owner} {entry.Speed} {entry.Value:R}");

    /// <summary>An owner is a switch of a certain name, or stands for the switches of a host.</summary>
    private static bool RefersTo(Switch owner, SwitchSpec spec, Platform platform)
    {
        if (owner.OfHost is { } host)
            return platform.Topology.SwitchesOf(host.Name).Contains(spec.Name);
        return owner.Name == spec.Name;
    }

    /// <summary>
    /// The figure at a speed, on the line between the nearest entries below and above it. There is no figure beyond
    /// the entries' speeds, since extrapolating would invent one.
    /// </summary>
    private static double? Interpolate(ImmutableList<Entry> candidates, long? speed)
    {
        var below = candidates.Where(entry => entry.Speed <= speed).MaxBy(entry => entry.Speed);
        var above = candidates.Where(entry => entry.Speed >= speed).MinBy(entry => entry.Speed);
        if (below is null || above is null)
            return null;
        if (below == above)
            return below.Value;

        var distance = speed!.Value - below.Speed!.Value;
        var range = above.Speed!.Value - below.Speed.Value;
        return double.Lerp(below.Value, above.Value, (double)distance / range);
    }

    private static string DescribePart(TariffPart part, string ownerName) =>
        part switch
        {
            TariffPart.Host => $"host '{ownerName}'",
            TariffPart.Switch => $"switch '{ownerName}'",
            _ => $"a core of host '{ownerName}'",
        };

    private static string DescribeSpeed(TariffPart part, long? speed)
    {
        if (speed is null)
            return "an unknown bandwidth";

        var scale = part == TariffPart.Switch ? UnitScale.Rate : UnitScale.Frequency;
        return scale.Format(speed.Value, " ");
    }

    private decimal PriceWithCores(HostSpec host)
    {
        var hostPrice = (decimal)HostFigure(TariffPart.Host, host);
        var coresPrice = host.Cores.Sum(frequency => (decimal)HostFigure(TariffPart.Core, host, frequency));
        return hostPrice + coresPrice;
    }

    private double JoulesOfCores(HostSpec host, Duration makespan, Func<HostSpec, Frequency, double> busySeconds)
    {
        var joules = 0.0;
        foreach (var (frequency, coreCount) in host.Cores.CountBy(frequency => frequency))
        {
            var busy = busySeconds(host, frequency);
            var idle = (coreCount * makespan.TotalSeconds) - busy;
            var busyWatts = HostFigure(TariffPart.BusyCore, host, frequency);
            var idleWatts = HostFigure(TariffPart.Core, host, frequency);
            joules += (busyWatts * busy) + (idleWatts * idle);
        }

        return joules;
    }

    private double HostFigure(TariffPart part, HostSpec host, Frequency? coreFrequency = null) =>
        FindFigure(part, host.Name, coreFrequency?.Hertz, owner => ((Host)owner).Name == host.Name);

    private double SwitchFigure(SwitchSpec spec, Platform platform)
    {
        var speed = spec.Bandwidth?.BitsPerSecond;
        return FindFigure(TariffPart.Switch, spec.Name, speed, owner => RefersTo((Switch)owner, spec, platform));
    }

    /// <summary>
    /// A kind of part that has no figures at all is free. Otherwise a part without a figure is an error, since counting
    /// a forgotten part as free would draw a search to it.
    /// </summary>
    private double FindFigure(TariffPart part, string ownerName, long? speed, Func<object, bool> isOwner)
    {
        var ofKind = entries.FindAll(entry => entry.Part == part);
        if (ofKind.IsEmpty)
            return 0;

        var candidates = ofKind.FindAll(entry => entry.Owner is not null && isOwner(entry.Owner));
        if (candidates.IsEmpty)
            candidates = ofKind.FindAll(entry => entry.Owner is null);

        if (Interpolate(candidates, speed) is { } interpolated)
            return interpolated;
        if (candidates.Find(entry => entry.Speed is null) is { } forAnySpeed)
            return forAnySpeed.Value;

        var lack = $"{DescribePart(part, ownerName)} has no {figureName}";
        var message = candidates.IsEmpty
            ? $"{lack}, although others of its kind have. Give it one, which may be zero."
            : $"{lack} at {DescribeSpeed(part, speed)}. Give one for that speed, or for a lower and a higher one.";
        throw new CompDseException(ErrorCode.InvalidMeasure, message);
    }

    /// <summary>One figure of the tariff.</summary>
    /// <param name="Part">What the figure is for.</param>
    /// <param name="Owner">A <see cref="Host"/> or a <see cref="Switch"/>, or null in a default.</param>
    /// <param name="Speed">The speed in hertz or in bits a second, or null for any speed.</param>
    /// <param name="Value">The price, or the power in watts.</param>
    internal sealed record Entry(TariffPart Part, object? Owner, long? Speed, double Value);
}
