namespace CompDse;

/// <summary>
/// A setting for a host's clock: a frequency for every core (<c>3.GHz</c>), or a share of each core's own
/// (<c>125.Percent</c>).
/// </summary>
public readonly record struct Clock
{
    private Clock(Frequency? absolute, Ratio relative)
    {
        Absolute = absolute;
        Relative = relative;
    }

    internal Frequency? Absolute { get; }

    internal Ratio Relative { get; }

    /// <summary>Sets every core to this frequency.</summary>
    public static implicit operator Clock(Frequency frequency) => new(frequency, default);

    /// <summary>Scales every core's frequency.</summary>
    public static implicit operator Clock(Ratio ratio) => new(null, ratio);

    /// <summary>The frequency or the percentage.</summary>
    public override string ToString() => Absolute?.ToString() ?? Relative.ToString();

    internal static Clock Parse(string text) =>
        text.TrimEnd().EndsWith('%') ? Ratio.Parse(text)
        : text.TrimEnd().EndsWith('z') ? new Frequency(UnitScale.Frequency.Parse(text))
        : throw new CompDseException(
            ErrorCode.InvalidValue,
            $"'{text}' is not a clock setting. Write a percentage (125%) or a frequency (3GHz)."
        );

    internal Frequency ApplyTo(Frequency own) =>
        Absolute ?? (Relative.Value == 1 ? own : (own.Hertz * Relative.AsFactor("a clock")).Hz);
}
