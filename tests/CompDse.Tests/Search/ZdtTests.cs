namespace CompDse.Tests;

/// <summary>
/// The test problems of Zitzler, Deb and Thiele (2000), with 30 variables of 10,001 values each. On the true fronts, g
/// is 1.
/// </summary>
public class ZdtTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void NSGA_II_reaches_and_covers_the_known_front(int number)
    {
        var problem = new Zdt(number);
        SearchStrategy.Nsga2.Search(new(problem, budget: 25_000, seed: number, Shard.Whole));

        var samplesAtBestG = Enumerable.Range(0, 2001).Select(step => problem.ObjectivesAt(step / 2000.0, g: 1));
        var known = Undominated(samplesAtBestG);
        var found = Undominated(problem.Found);
        Assert.InRange(MeanDistance(found, known), 0, 0.002);
        Assert.InRange(MeanDistance(known, found), 0, 0.002);
    }

    /// <summary>The mean distance from each point of one set to the nearest point of another.</summary>
    private static double MeanDistance(List<(double F1, double F2)> from, List<(double F1, double F2)> to) =>
        from.Average(a => to.Min(b => double.Hypot(a.F1 - b.F1, a.F2 - b.F2)));

    private static List<(double F1, double F2)> Undominated(IEnumerable<(double F1, double F2)> points)
    {
        var front = new List<(double F1, double F2)>();
        var leastF2 = double.PositiveInfinity;
        foreach (var point in points.Order())
        {
            if (point.F2 < leastF2)
            {
                front.Add(point);
                leastF2 = point.F2;
            }
        }

        return front;
    }

    /// <summary>One of the problems ZDT1 to ZDT3, with the paper's names f1, f2, g and h.</summary>
    private sealed class Zdt(int number) : ISearchProblem
    {
        public List<(double F1, double F2)> Found { get; } = [];

        public IReadOnlyList<SearchVariable> Variables { get; } =
        [.. Enumerable.Range(0, 30).Select(index => new SearchVariable($"x{index}", 10_001, isOrdered: true))];

        public int ObjectiveCount => 2;

        public int[] Start => [.. Variables.Select(_ => 5000)];

        public (double F1, double F2) ObjectivesAt(double f1, double g)
        {
            var h = number switch
            {
                1 => 1 - Math.Sqrt(f1 / g),
                2 => 1 - Math.Pow(f1 / g, 2),
                _ => 1 - Math.Sqrt(f1 / g) - (f1 / g * Math.Sin(10 * Math.PI * f1)),
            };
            return (f1, g * h);
        }

        public IEnumerable<Candidate> Evaluate(List<int[]> points) => points.ConvertAll(EvaluatePoint);

        private Candidate EvaluatePoint(int[] point)
        {
            var g = 1 + (9 * point[1..].Average() / 1e4);
            var objectives = ObjectivesAt(f1: point[0] / 1e4, g);
            Found.Add(objectives);
            return new(point, [objectives.F1, objectives.F2], violation: 0);
        }
    }
}
