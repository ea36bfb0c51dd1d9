using System.Collections.Immutable;

namespace CompDse;

internal enum Part
{
    Host,
    Core,
    BusyCore,
    Switch,
}

/// <summary>
/// The price or the power of each kind of part: for one owner or for all others, and for one speed or for any.
/// </summary>
internal sealed class Tariff(string figure, ImmutableList<Tariff.Entry> entries)
{
    public IEnumerable<object> Owners => entries.Select(entry => entry.Owner).OfType<object>();

    public static bool IsIn(Platform platform, object owner) =>
        owner is Host host
            ? platform.Topology.Hosts.Contains(host.Name)
            : platform.SwitchSpecs.Any(spec => Names(owner, spec, platform));

    public Tariff With(Part part, double value, object? owner, long? speed = null) =>
        value is >= 0 and < 1e15
            ? new(
                figure,
                entries
                    .RemoveAll(old => old.Part == part && Equals(old.Owner, owner) && old.Speed == speed)
                    .Add(new(part, owner, speed, value))
            )
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                FormattableString.Invariant($"a {figure} cannot be {value}. Give zero or more, below 10^15.")
            );

    /// <summary>
    /// The price of the hosts that are in use, their cores, and the switches. It is summed in decimals, so that 3 x 0.1
    /// is 0.3.
    /// </summary>
    public double Cost(Design design) =>
        (double)(
            design
                .HostsInUse()
                .Sum(host => (decimal)Of(Part.Host, host) + host.Cores.Sum(core => (decimal)Of(Part.Core, host, core)))
            + design.Platform.SwitchSpecs.Sum(spec =>
                (decimal)Of(Part.Switch, spec.Name, spec.Bandwidth?.BitsPerSecond, owner =>
                    Names(owner, spec, design.Platform)
                )
            )
        );

    /// <param name="design">What was run.</param>
    /// <param name="makespan">How long it took.</param>
    /// <param name="busy">How long a host's cores of one frequency ran, in all.</param>
    public Energy Energy(Design design, Duration makespan, Func<HostSpec, Frequency, double> busy) =>
        new(
            design
                .HostsInUse()
                .Sum(host =>
                    (Of(Part.Host, host) * makespan.TotalSeconds)
                    + host.Cores.CountBy(core => core)
                        .Sum(cores =>
                        {
                            var running = busy(host, cores.Key);
                            var present = cores.Value * makespan.TotalSeconds;
                            return (Of(Part.BusyCore, host, cores.Key) * running)
                                + (Of(Part.Core, host, cores.Key) * (present - running));
                        })
                )
        );

    public override bool Equals(object? obj) => obj is Tariff other && other.ToString() == ToString();

    public override int GetHashCode() => entries.Count;

    public override string ToString() =>
        string.Join(
            "; ",
            entries.Select(entry =>
                FormattableString.Invariant($"{entry.Part} {entry.Owner} {entry.Speed} {entry.Value:R}")
            )
        );

    private static bool Names(object owner, SwitchSpec spec, Platform platform) =>
        ((Switch)owner).OfHost is { } host
            ? platform.Topology.SwitchesOf(host.Name).Contains(spec.Name)
            : ((Switch)owner).Name == spec.Name;

    private static string Speed(Part part, long? speed) =>
        speed is not { } known
            ? "an unknown bandwidth"
            : (part == Part.Switch ? UnitScale.Rate : UnitScale.Frequency).Format(known, " ");

    private double Of(Part part, HostSpec host, Frequency? core = null) =>
        Of(part, host.Name, core?.Hertz, owner => ((Host)owner).Name == host.Name);

    // Counting a forgotten part as free would draw a search to it, and extrapolating would invent a figure.
    private double Of(Part part, string name, long? speed, Func<object, bool> isOwner)
    {
        var ofKind = entries.FindAll(entry => entry.Part == part);
        if (ofKind.IsEmpty)
            return 0;

        var own = ofKind.FindAll(entry => entry.Owner is not null && isOwner(entry.Owner)) is { IsEmpty: false } named
            ? named
            : ofKind.FindAll(entry => entry.Owner is null);
        var below = own.Where(entry => entry.Speed <= speed).MaxBy(entry => entry.Speed);
        var above = own.Where(entry => entry.Speed >= speed).MinBy(entry => entry.Speed);
        if (below is not null && above is not null)
        {
            return below == above
                ? below.Value
                : double.Lerp(
                    below.Value,
                    above.Value,
                    (double)(speed - below.Speed)! / (double)(above.Speed - below.Speed)!
                );
        }

        var what = part switch
        {
            Part.Host => $"host '{name}'",
            Part.Switch => $"switch '{name}'",
            _ => $"a core of host '{name}'",
        };
        return own.Find(entry => entry.Speed is null)?.Value
            ?? throw new CompDseException(
                ErrorCode.InvalidMeasure,
                own.IsEmpty
                    ? $"{what} has no {figure}, although others of its kind have. Give it one, which may be zero."
                    : $"{what} has no {figure} at {Speed(part, speed)}. Give one for that speed, or for a lower and a higher one."
            );
    }

    /// <summary>The owner is a host or a switch. The speed is in hertz or in bits a second.</summary>
    internal sealed record Entry(Part Part, object? Owner, long? Speed, double Value);
}
