namespace CompDse;

/// <summary>
/// A delay model that a few numbers describe, so that a switch can have it. Where the latency or the rate is null, a
/// switch that is given the rule keeps its own.
/// </summary>
internal sealed record DelayRule(
    DelayKind Kind,
    Duration? Latency = null,
    DataRate? Rate = null,
    Framing Framing = default
)
{
    /// <summary>The names of the kinds on the command line, in the order of <see cref="DelayKind"/>.</summary>
    public static readonly string[] Names = Array.ConvertAll(Enum.GetValues<DelayKind>(), kind => kind.Name);

    public Duration? Latency { get; } = Latency?.NotNegative("a latency");

    public DataRate? Rate { get; } = CheckedRate(Rate);

    /// <summary>
    /// Reads what <see cref="ToString"/> gives, such as <c>latency-rate:5us:23MB/s</c> or <c>ethernet:mtu=9000B</c>.
    /// The settings after the name may be in any order.
    /// </summary>
    public static DelayRule Parse(string text)
    {
        var parts = text.Split(':');
        var kind = KindOf(parts[0]);
        var settings = parts[1..].ToList();

        var mtu = kind.SendsFrames ? TakeSize(settings, "mtu=") : null;
        var header = kind.SendsFrames ? TakeSize(settings, "header=") : null;
        var latencyText = kind.UsesLatency ? TakeQuantity(settings, UnitScale.Time) : null;
        var rateText = kind.UsesRate ? TakeQuantity(settings, UnitScale.Rate) : null;
        if (settings.Count > 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{settings[0]}' is no setting of '{parts[0]}'. "
                    + "Write as in latency-rate:5us:23MB/s or ethernet:1Gbit/s:mtu=9000B:header=28B."
            );
        }

        Duration? latency = latencyText is null ? null : new Duration(UnitScale.Time.Parse(latencyText));
        DataRate? rate = rateText is null ? null : new DataRate(UnitScale.Rate.Parse(rateText));
        var framing = kind.SendsFrames ? Framing.Ethernet(mtu, header ?? default) : default;
        return new DelayRule(kind, latency, rate, framing);
    }

    /// <summary>
    /// Returns the rule as the command line spells it, without the framing settings that are the defaults.
    /// </summary>
    public override string ToString()
    {
        List<string> parts = [Kind.Name];
        if (Latency is { } latency)
            parts.Add(UnitScale.Time.Format(latency.TotalPicoseconds));
        if (Rate is { } rate)
            parts.Add(UnitScale.Rate.Format(rate.BitsPerSecond));
        if (Kind.SendsFrames && Framing.Mtu != Framing.Ethernet().Mtu)
            parts.Add($"mtu={Framing.Mtu}B");
        if (Kind.SendsFrames && Framing.Header != 0)
            parts.Add($"header={Framing.Header}B");

        return string.Join(':', parts);
    }

    private static DataRate? CheckedRate(DataRate? rate)
    {
        if (rate is { BitsPerSecond: <= 0 })
            throw new CompDseException(ErrorCode.InvalidValue, $"a rate cannot be {rate}. Give at least 1 bit/s.");

        return rate;
    }

    private static DelayKind KindOf(string name)
    {
        var index = Array.IndexOf(Names, name);
        if (index < 0)
            throw Spelling.Unknown("delay model", name, Names, $"Choose {string.Join(", ", Names)}.");

        return (DelayKind)index;
    }

    private static DataSize? TakeSize(List<string> settings, string prefix)
    {
        var found = TakeFirst(settings, setting => setting.StartsWith(prefix, StringComparison.Ordinal));
        return found is null ? null : new DataSize(UnitScale.Size.Parse(found[prefix.Length..]));
    }

    private static string? TakeQuantity(List<string> settings, UnitScale scale) =>
        TakeFirst(settings, setting => scale.TryParse(setting, out _));

    /// <summary>Removes the first setting that matches and returns it, or returns null if none matches.</summary>
    private static string? TakeFirst(List<string> settings, Predicate<string> matches)
    {
        var found = settings.Find(matches);
        if (found is not null)
            settings.Remove(found);

        return found;
    }
}
