using System.Globalization;

namespace CompDse;

/// <summary>
/// How names and values are written in the identity of a design. Released checkpoints are recognised by a hash of that
/// text, so nothing here can ever change. To print something differently for people, override it in
/// <see cref="CodeSpelling"/>.
/// </summary>
internal class IdentitySpelling
{
    /// <summary>
    /// From this value on, a number has more digits than a double holds, and is written as a decimal.
    /// </summary>
    private const double LeastDecimal = 1e15;

    private static readonly Unit[] TimeUnits =
    [
        new("Nanoseconds", 1_000),
        new("Microseconds", 1_000_000),
        new("Milliseconds", 1_000_000_000),
        new("Seconds", 1_000_000_000_000),
    ];

    private static readonly Unit[] FrequencyUnits = [new("MHz", 1_000_000), new("GHz", 1_000_000_000)];
    private static readonly Unit[] RateUnits = [new("Mbps", 1_000_000), new("Gbps", 1_000_000_000)];

    public virtual string HostName(string name) => Named(nameof(Host), name);

    public virtual string SwitchName(string name) => Named(nameof(Switch), name);

    public virtual string ProcessName(Process process) => Named(nameof(Process), process.Name);

    public virtual string EndpointName(Endpoint endpoint) => Named(nameof(Endpoint), endpoint.Name);

    public virtual string TaskName(string name) => Named(nameof(RealTimeTask), name);

    public virtual string TopicName(string name) => Named(nameof(Topic), name);

    /// <summary>Spells a channel between two processes.</summary>
    public string ChannelName(Channel channel) =>
        $"Channel.Between({ProcessName((Process)channel.Source)}, {ProcessName((Process)channel.Target)})";

    public virtual string ModeName(Mode mode) => Named(nameof(Mode), mode.Name);

    /// <summary>The call that makes something of a type from its name, as in <c>Host.Named("main")</c>.</summary>
    public virtual string Named(string type, string name) => $"{type}.Named({Literal(name)})";

    public virtual string Literal(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    public virtual string Whole(int number) => number.ToString(CultureInfo.InvariantCulture);

    public virtual string Flag(bool value) => value ? "true" : "false";

    public virtual string Time(long picoseconds) => Quantity(picoseconds, TimeUnits);

    public virtual string Hertz(Frequency frequency) => Quantity(frequency.Hertz, FrequencyUnits);

    public virtual string Rate(DataRate rate) => Quantity(rate.BitsPerSecond, RateUnits);

    public virtual string Percent(double factor)
    {
        var percent = Math.Round(factor * 100, 6);
        var isExact = percent / 100 == factor;
        var hasNoExponent = percent is 0 or (>= 0.001 and < 1e9);
        if (isExact && hasNoExponent)
            return $"{percent.ToString("R", CultureInfo.InvariantCulture)}.Percent";
        return $"new Ratio({factor.ToString("R", CultureInfo.InvariantCulture)})";
    }

    public virtual string Model(DelayRule rule)
    {
        var latency = Time(rule.Latency?.TotalPicoseconds ?? 0);
        var rate = Rate(rule.Rate ?? default);
        var arguments = rule.Kind switch
        {
            { UsesRate: false } => latency,
            { UsesLatency: false } => rate,
            { SendsFrames: true } =>
                $"{rate}, {latency}, mtu: {rule.Framing.Mtu}.Bytes, header: {rule.Framing.Header}.Bytes",
            _ => $"{latency}, {rate}",
        };
        return $"DelayModel.{rule.Kind}({arguments})";
    }

    private static string Escaped(char character)
    {
        if (character is '"' or '\\')
            return $"\\{character}";

        var isPrintable = character is >= ' ' and <= '~' || char.IsLetter(character);
        return isPrintable ? $"{character}" : $"\\u{(int)character:x4}";
    }

    /// <summary>A value in the largest unit that does not exceed it.</summary>
    private static string Quantity(long value, Unit[] units)
    {
        var unit = units.LastOrDefault(unit => unit.Factor <= value, units[0]);
        var number = ((decimal)value / unit.Factor).ToString(CultureInfo.InvariantCulture);
        var suffix = value >= LeastDecimal ? "m" : "";
        return $"{number}{suffix}.{unit.Name}";
    }

    private readonly record struct Unit(string Name, long Factor);
}
