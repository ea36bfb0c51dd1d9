using System.Numerics;

namespace CompDse;

/// <summary>
/// Gives numbers their units: <c>3.2.GHz</c>, <c>50.Microseconds</c>, <c>125.Percent</c>. All prefixes are powers of
/// ten.
/// </summary>
public static class Units
{
    /// <param name="number">How many of the unit.</param>
    /// <typeparam name="T">Any type of number.</typeparam>
    extension<T>(T number)
        where T : INumber<T>
    {
        /// <summary>That many seconds.</summary>
        public Duration Seconds => new(Scale(number, UnitScale.Time, 1_000_000_000_000));

        /// <summary>That many milliseconds.</summary>
        public Duration Milliseconds => new(Scale(number, UnitScale.Time, 1_000_000_000));

        /// <summary>That many microseconds.</summary>
        public Duration Microseconds => new(Scale(number, UnitScale.Time, 1_000_000));

        /// <summary>That many nanoseconds.</summary>
        public Duration Nanoseconds => new(Scale(number, UnitScale.Time, 1_000));

        /// <summary>That many picoseconds.</summary>
        public Duration Picoseconds => new(Scale(number, UnitScale.Time, 1));

        /// <summary>That many hertz.</summary>
        public Frequency Hz => new(Scale(number, UnitScale.Frequency, 1));

        /// <summary>That many megahertz.</summary>
        public Frequency MHz => new(Scale(number, UnitScale.Frequency, 1_000_000));

        /// <summary>That many gigahertz.</summary>
        public Frequency GHz => new(Scale(number, UnitScale.Frequency, 1_000_000_000));

        /// <summary>That many bytes.</summary>
        public DataSize Bytes => new(Scale(number, UnitScale.Size, 1));

        /// <summary>That many thousands of bytes.</summary>
        public DataSize KB => new(Scale(number, UnitScale.Size, 1_000));

        /// <summary>That many millions of bytes.</summary>
        public DataSize MB => new(Scale(number, UnitScale.Size, 1_000_000));

        /// <summary>That many megabits a second.</summary>
        public DataRate Mbps => new(Scale(number, UnitScale.Rate, 1_000_000));

        /// <summary>That many gigabits a second.</summary>
        public DataRate Gbps => new(Scale(number, UnitScale.Rate, 1_000_000_000));

        /// <summary>That many watts.</summary>
        public Power Watts => new(double.CreateChecked(number));

        /// <summary>That many joules.</summary>
        public Energy Joules => new(double.CreateChecked(number));

        /// <summary>That many hundredths.</summary>
        public Ratio Percent => new(double.CreateChecked(number) / 100);
    }

    /// <summary>Converts a number of units into a whole number of the quantity's smallest unit.</summary>
    private static long Scale<T>(T number, UnitScale scale, long factor)
        where T : INumber<T>
    {
        if (T.IsNaN(number))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "a quantity cannot be NaN. Check the calculation that gave it."
            );
        }

        // A conversion to decimal keeps only 15 digits of a double, so a count of the smallest unit is rounded
        // directly.
        if (factor == 1 && number is double real && Math.Abs(real) < long.MaxValue)
            return scale.Scale((long)Math.Round(real), factor);

        // Decimal arithmetic makes 3.2 GHz exactly 3,200,000,000 Hz.
        return scale.Scale(decimal.CreateSaturating(number), factor);
    }
}
