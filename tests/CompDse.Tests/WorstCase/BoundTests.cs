using System.Xml.Linq;
using static CompDse.Tests.FlowFixtures;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>The upper bounds, against searches, hand calculations and published figures.</summary>
public class BoundTests
{
    [Fact]
    public void No_observation_exceeds_its_bound()
    {
        var shares = new List<double>();
        for (var seed = 0; seed < 60; seed++)
        {
            var flows = RandomFlows(seed);
            WorstCaseMethod[] methods = [WorstCaseMethod.Default, WorstCaseMethod.LongRun];
            var results = methods.SelectMany(method => flows.FindWorstCases(1000, method: method, jobs: 1).Receptions);
            foreach (var result in results.Where(result => result.Bound is not null))
            {
                Assert.True(
                    result.Observed <= result.Bound,
                    $"Seed {seed}: {result.Reception} had {result.Observed}, above {result.Bound}."
                );
                shares.Add(result.Observed / result.Bound.Value);
            }
        }

        // Absent or very loose bounds would pass the check above, so their number and tightness are checked too.
        Assert.True(
            shares.Count > 1500 && shares.Average() > 0.6,
            $"{shares.Count} bounds, reached to {shares.Average():P0}"
        );
    }

    [Fact]
    public void Line_shaping_sees_that_frames_of_one_link_come_one_by_one()
    {
        // Without line shaping, the bound would have all three frames wait for each other again at the switch.
        var results = Star.Add(Periodic("a", X), Periodic("b", X), Periodic("c", X)).FindWorstCases().Receptions;
        Assert.All(results, result => Assert.Equal((376, 376), (Us(result.Observed), Us(result.Bound))));
    }

    [Fact]
    public void An_urgent_frame_waits_for_one_other_at_most()
    {
        var urgent = Periodic("urgent", X, trafficClass: 1);
        var flows = Star.Add(urgent, Periodic("b", Y), Periodic("c", Y), Periodic("d", X));

        var result = flows.FindWorstCases().Receptions[0];
        Assert.Equal((376, 376), (Us(result.Observed), Us(result.Bound)));
    }

    [Fact]
    public void Only_a_bound_proves_a_deadline_and_only_a_run_misses_one()
    {
        Flow[] flows =
        [
            Periodic("a", X).WithDeadline(376.5.Microseconds),
            Periodic("b", X).WithDeadline(375.Microseconds),
            Periodic("c", X),
        ];
        Assert.Equal(
            [DeadlineVerdict.ProvenMet, DeadlineVerdict.SeenMissed, DeadlineVerdict.None],
            Star.Add(flows).FindWorstCases().Receptions.Select(result => result.Verdict)
        );

        var shaped = Star.WithShaper(0, 100.Percent).Add(flows).FindWorstCases(100).Receptions[0];
        Assert.Equal(
            (376, null, "a credit-based shaper is involved", DeadlineVerdict.Undecided),
            (Us(shaped.Observed), shaped.Bound, shaped.WhyNoBound, shaped.Verdict)
        );
    }

    [Needs(NeedsAttribute.Networks)]
    public void The_worst_cases_that_are_known_by_hand_are_reached_and_never_exceeded()
    {
        // Each worst case is a whole number of frame times.
        var frameTime = 85_360.Nanoseconds;
        (string Name, int Frames)[] networks =
        [
            ("EE", 1),
            ("ESE", 2),
            ("ES2E_M", 2),
            ("ESSE", 3),
            ("3ESE", 4),
            ("ESE_F3", 4),
        ];
        foreach (var (name, frames) in networks)
        {
            var flows = FlowSet.Load(SharedFile($"afdx/{name}.xml"));
            var exact = frameTime * frames;
            Assert.All(flows.FindWorstCases().Receptions, result =>
                Assert.InRange(result.Observed, exact - 10.Nanoseconds, exact)
            );

            var methods = Enum.GetValues<WorstCaseMethod>();
            var results = methods.SelectMany(method => flows.FindWorstCases(200, method: method).Receptions);
            Assert.All(results, result => Assert.True(result.Observed <= exact && exact <= result.Bound));
        }
    }

    [Needs(NeedsAttribute.Networks)]
    public void No_observation_exceeds_the_published_bounds_of_the_small_network()
    {
        var published = Published("ISAE_TEST_1");
        var results = FlowSet.Load(SharedFile("afdx/ISAE_TEST_1.xml")).FindWorstCases().Receptions;
        Assert.Equal(published.Count, results.Count);
        Assert.All(results, result =>
            Assert.InRange(Us(result.Observed).Value, 0, published[result.Reception.ToString()])
        );
    }

    [Needs(NeedsAttribute.Networks)]
    public void Seven_frames_exceed_a_published_bound_of_the_large_network_but_nothing_exceeds_ours()
    {
        // A1 sends its six frames at once, which takes 61.12 us. The last reaches S1 just after R1's, which takes 53.52
        // us a link, and itself 6.64.
        var all = FlowSet.Load(SharedFile("afdx/AFDX.xml"));
        var chosen = all.Flows.Where(flow =>
            flow.Name.StartsWith("A1-", StringComparison.Ordinal) || flow.Name == "R1-Service-S1"
        );
        var seven = FlowSet.On(all.Network, all.Framing).Add(chosen);
        var results = seven.FindWorstCases(runs: 500).Receptions;
        var worst = results.Single(result => result.Reception.ToString() == "A1-1:A2");

        Assert.Equal((7, 121.28, 109.02), (seven.Flows.Count, Us(worst.Observed), Published("AFDX")["A1-1:A2"]));
        Assert.All(all.FindWorstCases(runs: 5000).Receptions, result => Assert.True(result.Observed <= result.Bound));
    }

    /// <summary>The published bound of each reception, in microseconds.</summary>
    private static Dictionary<string, double> Published(string name) =>
        XDocument
            .Load(SharedFile($"afdx/{name}_res.xml"))
            .Descendants("target")
            .ToDictionary(
                target => $"{target.Parent.Attribute("name").Value}:{target.Attribute("name").Value}",
                target => (double)target.Attribute("value")
            );
}
