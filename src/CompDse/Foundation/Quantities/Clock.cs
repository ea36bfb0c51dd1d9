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

    internal static Clock Parse(string text)
    {
        var trimmed = text.TrimEnd();
        if (trimmed.EndsWith('%'))
            return Ratio.Parse(text);

        // Every unit of frequency ends in z.
        if (trimmed.EndsWith('z'))
            return new Frequency(UnitScale.Frequency.Parse(text));

        throw new CompDseException(
            ErrorCode.InvalidValue,
            $"'{text}' is not a clock setting. Write a percentage (125%) or a frequency (3GHz)."
        );
    }

    /// <summary>Returns the frequency that a core has under this setting.</summary>
    internal Frequency ApplyTo(Frequency original)
    {
        if (Absolute is { } absolute)
            return absolute;
        if (Relative.Value == 1)
            return original;

        return (original.Hertz * Relative.AsFactor("a clock")).Hz;
    }
}
