using WorstCaseSample;
using static CompDse.Tests.FlowFixtures;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>The methods that search for worst cases.</summary>
public class MethodTests
{
    public static TheoryData<WorstCaseMethod> Methods => [.. Enum.GetValues<WorstCaseMethod>()];

    [Theory]
    [InlineData("automotive", 14, 5, 58, 70)]
    [InlineData("launcher", 18, 18, 100, 985)]
    [InlineData("avionics", 52, 4, 453, 3214)]
    public void The_samples_have_the_sizes_of_the_thesis(
        string name,
        int hosts,
        int switches,
        int flows,
        int receptions
    )
    {
        var set = SampleNetworks.All[name]();
        var nodes = set.Network.Graph.Nodes;
        Assert.Equal(hosts, nodes.Count(node => !node.IsSwitch));
        Assert.Equal(switches, nodes.Count(node => node.IsSwitch));
        Assert.Equal(flows, set.Table.Streams.Count);
        Assert.Equal(receptions, set.Receptions.Count);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_worst_case_replays_exactly_and_threads_change_nothing(WorstCaseMethod method)
    {
        var flows = SampleNetworks.All["automotive"]();
        var cases = flows.FindWorstCases(runs: 250, method: method, jobs: 1);

        Assert.Equal(cases.ToJson(), flows.FindWorstCases(runs: 250, method: method, jobs: 3).ToJson());
        Assert.NotEqual(cases.Amtt, flows.FindWorstCases(runs: 250, seed: 2, method: method).Amtt);
        Assert.All(cases.Receptions, (result, index) =>
            Assert.Equal(result.Observed, result.Conditions.Run(result.ReceivedAt)[index])
        );

        var sumOfObserved = cases.Receptions.Aggregate(Duration.Zero, (sum, result) => sum + result.Observed);
        Assert.Equal((250, sumOfObserved), cases.Curve[^1]);
        Assert.Equal(cases.Curve.Select(point => point.Amtt).Order(), cases.Curve.Select(point => point.Amtt));
    }

    [Fact]
    public void With_as_many_runs_each_method_beats_the_one_it_builds_on()
    {
        var flows = SampleNetworks.All["avionics"]();
        WorstCaseMethod[] methods =
        [
            WorstCaseMethod.LongRun,
            WorstCaseMethod.Minimal,
            WorstCaseMethod.Nsga2WithOrder,
            WorstCaseMethod.Default,
        ];
        var results = Array.ConvertAll(methods, method => flows.FindWorstCases(runs: 1000, method: method));
        Assert.All(results.Zip(results.Skip(1)), pair =>
            Assert.True(pair.First.Amtt < pair.Second.Amtt, $"{pair.First.Amtt}, {pair.Second.Amtt}")
        );
    }

    [Fact]
    public void The_default_comes_close_to_the_bounds_of_the_avionics_sample()
    {
        var cases = SampleNetworks.All["avionics"]().FindWorstCases(runs: 4000);
        var sumOfBounds = cases.Receptions.Sum(result => result.Bound.Value.TotalSeconds);
        Assert.InRange(cases.Amtt.TotalSeconds / sumOfBounds, 0.85, 1);
    }

    [Fact]
    public void The_default_finds_where_flows_with_offsets_meet_later_on()
    {
        // The two flows of x meet after 20 ms, and then y's frame can come between them.
        Flow[] flows =
        [
            Periodic("a", X),
            Flow.Periodic("b", X, Slot, 15.Milliseconds).To(Z).WithOffset(5.Milliseconds),
            Periodic("c", Y),
        ];
        var results = Star.Add(flows).FindWorstCases(runs: 500).Receptions;
        Assert.Equal([376, 376], results.Take(2).Select(result => Us(result.Observed)));
    }

    [Fact]
    public void A_minimal_run_goes_on_until_every_reception_has_had_a_message()
    {
        var flows = Star.Add(Periodic("a", X), Periodic("late", Y, offset: 95_000));
        var results = flows.FindWorstCases(runs: 1, method: WorstCaseMethod.Minimal).Receptions;
        Assert.InRange(results[1].ReceivedAt, 95.Milliseconds, 96.Milliseconds);
    }

    [Fact]
    public void A_long_run_gives_quantiles_and_other_methods_do_not()
    {
        // One message in four of 'often' meets 'seldom' at their node, whose period is four times as long.
        var flows = Star.Add(
            Flow.Periodic("often", X, Slot, Period / 4).To(Z).WithOffset(1.Microseconds),
            Periodic("seldom", X)
        );
        var result = flows.FindWorstCases(runs: 20_000, method: WorstCaseMethod.LongRun).Receptions[0];

        Assert.InRange(Us(result.Quantile(70.Percent)).Value, 176, 176 * 1.01);
        Assert.InRange(Us(result.Quantile(80.Percent)).Value, 275, 275 * 1.01);
        Assert.Null(result.Quantile(99.9999.Percent));
        Assert.Null(flows.FindWorstCases(runs: 100).Receptions[0].Quantile(50.Percent));
    }
}
