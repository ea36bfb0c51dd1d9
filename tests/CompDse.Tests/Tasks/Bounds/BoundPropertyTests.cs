using System.Globalization;
using Xunit.Abstractions;

namespace CompDse.Tests;

/// <summary>
/// Holds the engine's observations to the bounds. <c>COMPDSE_BOUND_SEEDS</c> sets the number of designs.
/// </summary>
public class BoundPropertyTests(ITestOutputHelper output)
{
    private const int OffsetsPerDesign = 3;

    private readonly Simulator _simulator = new();
    private readonly List<string> _violations = [];
    private readonly Tally _responses = new();
    private readonly Tally _reactions = new();
    private readonly Tally _ages = new();
    private int _provenDeadlines;
    private int _unfinishedRuns;

    private static int SeedCount =>
        int.Parse(Environment.GetEnvironmentVariable("COMPDSE_BOUND_SEEDS") ?? "250", CultureInfo.InvariantCulture);

    [Fact]
    public void No_run_of_a_random_design_exceeds_a_bound_or_misses_a_proven_deadline()
    {
        for (var seed = 0; seed < SeedCount; seed++)
        {
            var random = new RandomBoundedDesign(seed);
            for (var run = 0; run < OffsetsPerDesign; run++)
                Check(random.WithRandomOffsets(), random.Chains, $"seed {seed}, run {run}");
        }

        output.WriteLine($"Responses: {_responses}. Reactions: {_reactions}. Ages: {_ages}.");
        output.WriteLine($"Proven deadlines: {_provenDeadlines}. Runs that could not finish: {_unfinishedRuns}.");
        Assert.True(
            _violations.Count == 0,
            $"{_violations.Count} violations:\n{string.Join('\n', _violations.Take(30))}"
        );
        Assert.True(_responses.Bounded > 0.45 * _responses.All, $"Responses: {_responses}");
        Assert.True(_responses.Reached > 0.1 * _responses.Bounded, $"Responses: {_responses}");
        Assert.True(_reactions.Bounded > 0.3 * _reactions.All, $"Reactions: {_reactions}");
        Assert.True(_ages.Bounded > 0.3 * _ages.All, $"Ages: {_ages}");
        Assert.True(_provenDeadlines > 0.3 * _responses.All, $"Proven deadlines: {_provenDeadlines}");
        Assert.True(_unfinishedRuns < 0.05 * SeedCount * OffsetsPerDesign, $"Unfinished runs: {_unfinishedRuns}");
    }

    private void Check(Design design, IReadOnlyList<Chain> chains, string run)
    {
        var bounds = TimingBounds.Of(design);
        if (!TryRun(design))
            return;

        foreach (var node in design.TaskGraph.Tasks)
        {
            var task = _simulator.Jobs.Tasks[node.Index];
            Compare(task.Responses, bounds.ResponseOf(node), _responses, $"{run}: the response of {node.Name}");
            if (task.Settings.Deadline is null || !bounds.ProvesDeadlineOf(node))
                continue;

            _provenDeadlines++;
            if (task.Misses > 0)
                _violations.Add($"{run}: {node.Name} misses a proven deadline");
        }

        foreach (var chain in chains)
        {
            var state = _simulator.Jobs.Chains.Find(chain.Spec)!;
            var bound = bounds.OfChain(state.Path);
            Compare(state.Reactions, bound.Reaction, _reactions, $"{run}: the reaction of {chain.Spec.Path}");
            Compare(state.Ages, bound.Age, _ages, $"{run}: the age of {chain.Spec.Path}");
        }
    }

    /// <summary>A random design may deadlock on its queues, or starve its replayed process.</summary>
    private bool TryRun(Design design)
    {
        try
        {
            _simulator.Run(design);
            return true;
        }
        catch (CompDseException error) when (error.Problem.Code is ErrorCode.QueueDeadlock or ErrorCode.EndlessRun)
        {
            _unfinishedRuns++;
            return false;
        }
    }

    private void Compare(SeriesRecorder observed, TimingBound bound, Tally tally, string what)
    {
        tally.All++;
        if (bound.Time?.TotalPicoseconds is not { } limit)
            return;

        tally.Bounded++;
        if (observed.Max == limit)
            tally.Reached++;
        if (observed.Max > limit)
            _violations.Add($"{what} is {observed.Max} ps at {observed.MaxAt} ps, above its bound of {limit} ps");
    }

    private sealed class Tally
    {
        public int All { get; set; }

        public int Bounded { get; set; }

        public int Reached { get; set; }

        public override string ToString() => $"{Bounded} of {All} have a bound, and {Reached} reach it";
    }
}
