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

        var known = Undominated(Enumerable.Range(0, 2001).Select(at => problem.At(at / 2000.0, g: 1)));
        var found = Undominated(problem.Found);
        Assert.InRange(MeanDistance(found, known), 0, 0.002);
        Assert.InRange(MeanDistance(known, found), 0, 0.002);
    }

    private static double MeanDistance(List<(double F1, double F2)> from, List<(double F1, double F2)> to) =>
        from.Average(a => to.Min(b => double.Hypot(a.F1 - b.F1, a.F2 - b.F2)));

    private static List<(double F1, double F2)> Undominated(IEnumerable<(double F1, double F2)> points)
    {
        var least = double.PositiveInfinity;
        return [.. points.Order().Where(point => least > (least = Math.Min(least, point.F2)))];
    }

    private sealed class Zdt(int number) : ISearchProblem
    {
        public List<(double F1, double F2)> Found { get; } = [];

        public IReadOnlyList<SearchVariable> Variables { get; } =
        [.. Enumerable.Range(0, 30).Select(at => new SearchVariable($"x{at}", 10_001, true))];

        public int ObjectiveCount => 2;

        public int[] Start => [.. Variables.Select(_ => 5000)];

        public (double F1, double F2) At(double f1, double g) =>
            (
                f1,
                g
                    * number switch
                    {
                        1 => 1 - Math.Sqrt(f1 / g),
                        2 => 1 - Math.Pow(f1 / g, 2),
                        _ => 1 - Math.Sqrt(f1 / g) - (f1 / g * Math.Sin(10 * Math.PI * f1)),
                    }
            );

        public IEnumerable<Candidate> Evaluate(List<int[]> points) =>
            points.ConvertAll(point =>
            {
                Found.Add(At(point[0] / 1e4, 1 + (9 * point[1..].Average() / 1e4)));
                return new Candidate(point, [Found[^1].F1, Found[^1].F2], 0);
            });
    }
}
