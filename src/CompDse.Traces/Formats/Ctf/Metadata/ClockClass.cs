namespace CompDse.Traces.Ctf;

/// <summary>A clock that a trace's metadata declares.</summary>
/// <param name="Hertz">Its ticks in a second.</param>
/// <param name="Origin">The nanoseconds from 1970, or whatever its tracer counts from, to its tick 0.</param>
/// <param name="Id">A text that is equal for traces that were timed by one and the same clock.</param>
internal sealed record ClockClass(long Hertz, long Origin, string? Id)
{
    /// <summary>The clock of a trace that declares none.</summary>
    public static readonly ClockClass Nanoseconds = new(Period.NanosecondsInASecond, Origin: 0, Id: null);

    /// <summary>Makes a clock from its declaration, which gives the offset as seconds plus ticks.</summary>
    public static ClockClass Create(Int128 hertz, Int128 seconds, Int128 ticks, string? id)
    {
        if (hertz <= 0 || hertz > long.MaxValue)
        {
            throw new CompDseException(
                ErrorCode.CtfMetadata,
                $"a clock cannot have the frequency {hertz} Hz. Correct it in the tracer and in this file."
            );
        }

        var origin = (seconds * Period.NanosecondsInASecond) + (ticks * Period.NanosecondsInASecond / hertz);
        if (Int128.Abs(origin) >= Period.Latest)
        {
            throw new CompDseException(
                ErrorCode.CtfMetadata,
                $"the clock's offset of {seconds} s and {ticks} ticks at {hertz} Hz is impossible, "
                    + "as it is more than 146 years. The tracer may have written nanoseconds as seconds. "
                    + "Correct the offset in this file, or set it to 0."
            );
        }

        return new((long)hertz, (long)origin, id);
    }
}
