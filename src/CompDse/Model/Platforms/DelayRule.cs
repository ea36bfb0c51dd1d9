namespace CompDse;

internal enum DelayKind
{
    Congestion,
    ConstantDelay,
    ConstantBandwidth,
    LatencyRate,
    Ethernet,
}

/// <summary>
/// A delay model that a few numbers describe, so that a switch can have it. A number that is null stays as the switch
/// has it.
/// </summary>
internal sealed record DelayRule(
    DelayKind Kind,
    Duration? Latency = null,
    DataRate? Rate = null,
    Framing Framing = default
)
{
    /// <summary>As the command line spells the kinds, in their order.</summary>
    public static readonly string[] Names =
    [
        "congestion",
        "constant-delay",
        "constant-bandwidth",
        "latency-rate",
        "ethernet",
    ];

    public Duration? Latency { get; } = Latency?.NotNegative("a latency");

    public DataRate? Rate { get; } =
        Rate is not { BitsPerSecond: <= 0 }
            ? Rate
            : throw new CompDseException(ErrorCode.InvalidValue, $"a rate cannot be {Rate}. Give at least 1 bit/s.");

    public static DelayKind KindOf(string name) =>
        Array.IndexOf(Names, name) is >= 0 and var kind
            ? (DelayKind)kind
            : throw Spelling.Unknown("delay model", name, Names, $"Choose {string.Join(", ", Names)}.");

    /// <summary>
    /// Reads what <see cref="ToString"/> gives, such as <c>latency-rate:5us:23MB/s</c> or <c>ethernet:mtu=9000B</c>.
    /// </summary>
    public static DelayRule Parse(string text)
    {
        var parts = text.Split(':');
        var kind = KindOf(parts[0]);
        var rest = parts[1..].ToList();
        var (mtu, header) = kind == DelayKind.Ethernet ? (Size("mtu="), Size("header=")) : default;
        var latency = kind == DelayKind.ConstantBandwidth ? null : Take(part => UnitScale.Time.TryParse(part, out _));
        var rate = kind == DelayKind.ConstantDelay ? null : Take(part => UnitScale.Rate.TryParse(part, out _));
        return rest is []
            ? new(
                kind,
                latency is null ? null : new(UnitScale.Time.Parse(latency)),
                rate is null ? null : new(UnitScale.Rate.Parse(rate)),
                kind == DelayKind.Ethernet ? Framing.Ethernet(mtu, header ?? default) : default
            )
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{rest[0]}' is no setting of '{parts[0]}'. Write as in latency-rate:5us:23MB/s or ethernet:1Gbit/s:mtu=9000B:header=28B."
            );

        string? Take(Predicate<string> fits) => rest.Find(fits) is { } found && rest.Remove(found) ? found : null;

        DataSize? Size(string key) =>
            Take(part => part.StartsWith(key, StringComparison.Ordinal)) is { } setting
                ? new(UnitScale.Size.Parse(setting[key.Length..]))
                : null;
    }

    public override string ToString() =>
        string.Join(
            ':',
            new[]
            {
                Names[(int)Kind],
                Latency is { } latency ? UnitScale.Time.Format(latency.TotalPicoseconds) : null,
                Rate is { } rate ? UnitScale.Rate.Format(rate.BitsPerSecond) : null,
                Kind == DelayKind.Ethernet && Framing.Mtu != Framing.Ethernet().Mtu ? $"mtu={Framing.Mtu}B" : null,
                Kind == DelayKind.Ethernet && Framing.Header != 0 ? $"header={Framing.Header}B" : null,
            }.OfType<string>()
        );
}
