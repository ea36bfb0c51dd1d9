using System.Numerics;

namespace CompDse;

/// <summary>The values of a gene, which are the whole numbers from zero to <paramref name="Largest"/>.</summary>
/// <param name="Largest">The largest value.</param>
/// <param name="IsNumeric">
/// Whether close values have similar effects. Only such a gene is blended and mutated. Any other is inherited whole.
/// </param>
internal readonly record struct GeneRange(long Largest, bool IsNumeric);

/// <summary>The crossover and mutation of NSGA-II, for a row of genes that are whole numbers.</summary>
/// <param name="ranges">The range of each gene.</param>
/// <param name="skipsEqualGenes">
/// Whether crossover passes over a gene in which the parents agree. The gene stays as it is either way, but the random
/// numbers that follow differ, and stored checkpoints depend on them.
/// </param>
internal sealed class Variation(GeneRange[] ranges, bool skipsEqualGenes)
{
    /// <summary>The larger this index is, the nearer a child is to its parents. The value is the paper's.</summary>
    private const double DistributionIndex = 20;

    private const double Exponent = 1 / (DistributionIndex + 1);

    /// <summary>Makes a child's genes. Crossover affects half of them, and mutation one on average.</summary>
    public T[] Breed<T>(T[] mother, T[] father, bool isCrossed, Random random)
        where T : struct, IBinaryInteger<T>
    {
        var child = new T[mother.Length];
        for (var index = 0; index < child.Length; index++)
        {
            var range = ranges[index];
            var gene = long.CreateChecked(mother[index]);
            var fathersGene = long.CreateChecked(father[index]);

            var mayCross = isCrossed && !(skipsEqualGenes && gene == fathersGene);
            if (mayCross && random.Next(2) == 0)
                gene = range.IsNumeric ? Blend(gene, fathersGene, range.Largest, random) : fathersGene;

            if (range.IsNumeric && random.Next(child.Length) == 0)
                gene = Mutate(gene, range.Largest, random);

            child[index] = T.CreateChecked(gene);
        }

        return child;
    }

    /// <summary>Simulated binary crossover.</summary>
    private static long Blend(long a, long b, long largest, Random random)
    {
        var uniform = random.NextDouble();
        var spread = Math.Pow(uniform <= 0.5 ? 2 * uniform : 1 / (2 * (1 - uniform)), Exponent);
        var middle = (a + b) / 2.0;
        var offset = RandomSign(random) * spread * (a - b) / 2;
        return RoundIntoRange(middle + offset, largest);
    }

    /// <summary>Polynomial mutation.</summary>
    private static long Mutate(long gene, long largest, Random random)
    {
        var shareOfRange = 1 - Math.Pow(random.NextDouble(), Exponent);
        var step = shareOfRange * RandomSign(random) * largest;
        return RoundIntoRange(gene + step, largest);
    }

    private static int RandomSign(Random random) => random.Next(2) == 0 ? 1 : -1;

    private static long RoundIntoRange(double value, long largest) => (long)Math.Clamp(Math.Round(value), 0, largest);
}
