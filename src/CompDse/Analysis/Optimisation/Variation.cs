namespace CompDse;

/// <summary>The operators of NSGA-II, on whole numbers from zero to a most.</summary>
internal static class Variation
{
    /// <summary>The distribution index of both: the larger, the nearer a child is to its parents.</summary>
    private const double Spread = 20;

    /// <summary>The population is sorted, so the lower of two places wins their tournament.</summary>
    public static T Parent<T>(List<T> population, Random random) =>
        population[Math.Min(random.Next(population.Count), random.Next(population.Count))];

    public static bool IsCrossed(Random random) => random.NextDouble() < 0.9;

    /// <summary>Simulated binary crossover.</summary>
    public static long Blend(long a, long b, long most, Random random)
    {
        var chance = random.NextDouble();
        var factor = Math.Pow(chance <= 0.5 ? 2 * chance : 1 / (2 * (1 - chance)), 1 / (Spread + 1));
        return Within(((a + b) / 2.0) + ((random.Next(2) == 0 ? factor : -factor) * (a - b) / 2), most);
    }

    /// <summary>Polynomial mutation.</summary>
    public static long Shift(long value, long most, Random random) =>
        Within(
            value + ((1 - Math.Pow(random.NextDouble(), 1 / (Spread + 1))) * (random.Next(2) == 0 ? 1 : -1) * most),
            most
        );

    private static long Within(double value, long most) => (long)Math.Clamp(Math.Round(value), 0, most);
}
