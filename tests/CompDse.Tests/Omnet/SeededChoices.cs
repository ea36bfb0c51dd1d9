namespace CompDse.Tests;

/// <summary>
/// The random choices behind <see cref="RandomTaskExperiment"/>. Even seeds give round numbers, so that many events
/// share an instant and the order of scheduling decides. Odd seeds give awkward ones, so that every rounding counts.
/// </summary>
internal sealed class SeededChoices(int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>A number from <paramref name="least"/> to <paramref name="most"/>, which are both included.</summary>
    public int Between(int least, int most) => _random.Next(least, most + 1);

    public bool OneIn(int outcomes) => _random.Next(outcomes) == 0;

    public T Pick<T>(params IReadOnlyList<T> options) => options[_random.Next(options.Count)];

    /// <summary>The cycles of 10 to 30 microseconds at 1 GHz, or now and then none.</summary>
    public long Cycles() => OneIn(6) ? 0 : (long)(1000 * Near(10 * Between(1, 3)));

    public Frequency CoreFrequency() => Near(Pick(1000, 2000)).MHz;

    public Duration Period() => Near(Pick(100, 200, 200, 400)).Microseconds;

    /// <summary>A time that is short beside a period, and may be zero.</summary>
    public Duration Time() => Near(10 * Between(0, 3)).Microseconds;

    public Duration Overhead() => OneIn(3) ? Time() / Pick(2, 10) : Duration.Zero;

    public DataSize Size() => Math.Round(Near(400 * Between(0, 2))).Bytes;

    public DataRate Rate() => Near(Pick(320, 640)).Mbps;

    public Ratio Share() => Pick(100, 100, Near(Pick(50, 200))).Percent;

    /// <summary>
    /// The round number under an even seed, and one within 30% with three decimals under an odd seed.
    /// </summary>
    private decimal Near(int round) => seed % 2 == 0 ? round : Between(700 * round, 1300 * round) / 1000m;
}
