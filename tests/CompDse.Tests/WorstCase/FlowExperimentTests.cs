using static CompDse.Tests.FlowExperimentFixtures;
using static CompDse.Tests.FlowFixtures;

namespace CompDse.Tests;

public class FlowExperimentTests
{
    private static readonly Experiment OfBrake = Experiment
        .From(CarDesign)
        .Measure("observed", Brake.ObservedLatency)
        .Measure("bound", Brake.LatencyBound)
        .Measure("slack", Brake.Slack);

    [Fact]
    public void An_urgent_class_waits_for_one_frame_in_place_of_two()
    {
        var results = OfBrake.Vary(Brake.TrafficClass, [0, 7]).Run();

        Assert.Equal([376, 276], Microseconds(results, Brake.ObservedLatency));
        Assert.Equal([376, 276], Microseconds(results, Brake.LatencyBound));
        Assert.Equal([-76, 24], Microseconds(results, Brake.Slack));
        Assert.Empty(results.Warnings);
    }

    [Fact]
    public void A_faster_link_shortens_only_its_own_part()
    {
        var results = OfBrake.Vary(Design.LinkRate(Wheel, Hub), [8.Mbps, 16.Mbps]).Run();

        Assert.Equal([376, 88 + 50 + 50 + 44], Microseconds(results, Brake.ObservedLatency));
    }

    [Fact]
    public void Twice_the_rate_on_all_links_halves_the_latency() =>
        Assert.Equal([188], Microseconds(OfBrake.Vary(Design.LinkRates, [16.Mbps]).Run(), Brake.ObservedLatency));

    [Fact]
    public void A_route_of_its_own_frees_a_flow_of_the_others()
    {
        var results = OfBrake
            .Vary(
                Brake.RouteTo(Wheel),
                [
                    [Hub, Wheel],
                    [Spare, Wheel],
                ]
            )
            .Run();

        Assert.Equal([376, 176], Microseconds(results, Brake.ObservedLatency));
        Assert.Equal([376, 276], Microseconds(results, Design.LongestObservedLatency));
        Assert.Equal("spare -> wheel", results.Points[1].Settings["brake.route to wheel"]);
    }

    [Fact]
    public void An_idle_slope_spaces_the_frames_of_its_class()
    {
        var results = OfBrake.Vary(Design.IdleSlope(0), [0.Percent, 50.Percent, 25.Percent]).Run();

        // A frame spends credit for 88 us and its gap, so the frames of a class start 100 us over the slope apart.
        var spacings = Microseconds(results, Brake.ObservedLatency).Select(latency => (latency - 176) / 2);
        Assert.Equal([100, 200, 400], spacings.Select(spacing => Math.Round(spacing.Value, 1)));
    }

    [Fact]
    public void A_flow_without_a_bound_has_no_slack_and_meets_no_requirement_on_it()
    {
        var experiment = OfBrake
            .Vary(Design.IdleSlope(0), [0.Percent, 50.Percent])
            .Require(Brake.LatencyBound, atMost: 1.Seconds);

        var results = experiment.Run();

        Assert.Equal([-76, null], Microseconds(results, Brake.Slack));
        Fails("CDSE3009", () => results.Points[1].Read(Brake.Slack), "no bound");
        Assert.Contains(results.Warnings, warning =>
            warning.Contains("'slack' has no value at 1 point") && warning.Contains("shaper")
        );
        Assert.Contains("| bound | at most 1 s | none |", results.Check().ToString());
        Assert.Matches(@",none,none,\w+\n\z", results.ToCsv());
    }

    [Fact]
    public void An_overloaded_point_is_unstable_and_the_others_are_run()
    {
        // Three frames of 100 bytes in 10 ms need 240 kbit/s.
        var results = OfBrake.Vary(Design.LinkRate(Hub, Wheel), [0.2.Mbps, 8.Mbps]).Run();

        Assert.Equal([false, true], results.Points.Select(point => point.IsStable));
        Assert.Contains("the link 'hub -> wheel' is overloaded", Assert.Single(results.Warnings));
    }

    [Fact]
    public void Deadlines_are_counted_by_their_verdicts()
    {
        var shaped = CarDesign.With(Brake.TrafficClass, 7).With(Design.IdleSlope(7), 50.Percent);
        Design[] designs = [CarDesign, CarDesign.With(Brake.TrafficClass, 7), shaped];
        var experiment = Experiment
            .From(CarDesign)
            .Vary("design", [0, 1, 2], (_, index) => designs[index])
            .Measure("missed", Design.MissedDeadlines)
            .Require(Design.UnprovenDeadlines, atMost: 0);

        var results = experiment.Run();

        Assert.Equal([1, 0, 0], results.Points.Select(point => point.Read(Design.MissedDeadlines)));
        Assert.Equal([1, 0, 1], results.Points.Select(point => point.Read(Design.UnprovenDeadlines)));
        Assert.StartsWith("## CompDse: 2 checks failed", results.Check().ToString());
    }

    [Fact]
    public void A_search_finds_the_slowest_links_on_which_the_deadline_is_proven()
    {
        var rate = Design.Computed("rate", design => design.FlowSet.Network.Edges[0].Bandwidth.BitsPerSecond);
        var search = Experiment
            .From(CarDesign)
            .Vary(Design.LinkRates, [0.1.Mbps, 7.Mbps, 8.Mbps, 9.Mbps, 11.Mbps])
            .Vary(Brake.TrafficClass, [0, 7])
            .SubjectTo(Design.UnprovenDeadlines, atMost: 0)
            .Minimise(rate);

        var best = Assert.Single(search.Run().Points);

        // 276 us at 8 Mbit/s are 315 us at 7.
        Assert.Equal(["8 Mbit/s", "7"], best.Settings.Values);
    }

    [Fact]
    public void A_search_whose_objective_no_design_has_finds_nothing()
    {
        var results = OfBrake.Vary(Design.IdleSlope(0), [25.Percent, 50.Percent]).Maximise(Design.LeastSlack).Run();

        Assert.Empty(results.Points);
        Assert.Contains("None has a value for least slack", results.ToString());
        Assert.False(results.Check().Passed);
    }

    [Fact]
    public void A_class_that_no_port_looks_at_is_warned_of()
    {
        var fifo = Experiment.From(CarDesign.With(Design.PriorityQueues, false)).Vary(Brake.TrafficClass, [0, 7]);

        Assert.Contains("the axis 'brake.class' has no effect", Assert.Single(fifo.Run().Warnings));
        Assert.Empty(fifo.Vary(Design.PriorityQueues, [false, true]).Run().Warnings);
    }

    [Fact]
    public void An_idle_class_is_warned_of_beside_overloaded_points()
    {
        var experiment = Experiment
            .From(CarDesign.With(Design.PriorityQueues, false))
            .Vary(Brake.TrafficClass, [0, 7])
            .Vary(Design.LinkRates, [0.2.Mbps, 8.Mbps]);

        var idle = experiment.Run().Warnings.Where(warning => warning.Contains("has no effect"));

        Assert.Contains("'brake.class'", Assert.Single(idle));
    }

    [Fact]
    public void A_shaper_acts_only_at_the_points_with_priority_queues_in_either_order_of_the_axes()
    {
        var queuesFirst = OfBrake.Vary(Design.PriorityQueues, [false, true]).Vary(Design.IdleSlope(0), [50.Percent]);
        var slopeFirst = OfBrake.Vary(Design.IdleSlope(0), [50.Percent]).Vary(Design.PriorityQueues, [false, true]);

        foreach (var experiment in new[] { queuesFirst, slopeFirst })
        {
            var latencies = Microseconds(experiment.Run(), Brake.ObservedLatency);
            Assert.Equal([376, 576], latencies.Select(latency => Math.Round(latency.Value)));
        }
    }

    [Fact]
    public void A_message_that_a_files_network_would_send_as_one_giant_frame_is_refused()
    {
        var loaded = WorstCaseSample.Car.FlowSet;
        var map = Flow.Periodic("map", Camera, 20.KB, 100.Milliseconds).To(Pedal);

        Fails("CDSE3003", () => loaded.Add(map), "as one frame", "1522 bytes");
        Assert.Equal(7, FlowSet.On(loaded.Network).Add(loaded.Flows).Add(map).Flows.Count);
    }

    [Fact]
    public void A_request_with_replies_cannot_be_rerouted()
    {
        var update = Flow.RequestReply("update", Pedal, Wheel, 1.KB, 1.Seconds, processing: default);

        Fails("CDSE3003", () => Design.Of(Car.Add(update)).With(update.RouteTo(Wheel), [Spare, Wheel]), "own routes");
    }

    [Fact]
    public void The_rate_of_all_links_may_not_undo_that_of_one()
    {
        var experiment = OfBrake
            .Vary(Design.LinkRate(Hub, Wheel), [8.Mbps, 16.Mbps])
            .Vary(Design.LinkRates, [8.Mbps, 32.Mbps]);

        Fails("CDSE3024", () => experiment.Run(), "'link rates' undoes the earlier axis 'hub - wheel.rate'");
    }

    [Fact]
    public void A_name_or_a_route_that_the_set_lacks_is_refused()
    {
        Fails(
            "CDSE3001",
            () => CarDesign.With(Design.LinkRate(Pedal, Radio), 1.Gbps),
            "no link between 'pedal' and 'radio'"
        );
        Fails("CDSE3001", () => CarDesign.With(Brake.RouteTo(Radio), [Hub, Radio]), "receiver");
        Fails("CDSE3001", () => Car.Flow("breake"), "'brake'");
        Fails("CDSE3005", () => CarDesign.With(Brake.RouteTo(Wheel), [Hub]), "Name the receiver last");
        Fails(
            "CDSE3005",
            () =>
                OfBrake
                    .Vary(
                        Brake.RouteTo(Wheel),
                        [
                            [Hub, Wheel],
                            [Hub, Spare, Wheel],
                        ]
                    )
                    .Run(),
            "at brake.route to wheel="
        );
    }

    [Fact]
    public void A_measure_that_would_mean_nothing_is_refused()
    {
        var withoutDeadlines = Experiment.From(Design.Of(Star.Add(Periodic("x", NetworkFixtures.X))));

        Fails("CDSE3009", () => OfBrake.Measure("other", Music.Slack).Run(), "flow 'music' has none");
        Fails("CDSE3009", () => withoutDeadlines.Require(Design.MissedDeadlines, atMost: 0).Run(), "no flow has one");
        Fails("CDSE3009", () => OfBrake.Measure("other", Design.Makespan).Run(), "no measure of a flow set");
    }

    [Fact]
    public void The_parameters_and_measures_of_flows_are_refused_for_other_models()
    {
        var workload = On(Left, Busy(A, 1));
        var queue = QueueingNetwork
            .Named("q")
            .Add(JobClass.Once("job"), Route.Empty.Visit(Centre.Named("c"), 1.Seconds));

        Fails(
            "CDSE3003",
            () => workload.With(Brake.TrafficClass, 1),
            "is for a flow set, but this design is of a workload"
        );
        Fails("CDSE3003", () => CarDesign.With(Design.Replications, 5), "this design is of a flow set");
        Fails("CDSE3003", () => Makespan(CarDesign), "FindWorstCases");
        Fails("CDSE3009", () => Experiment.From(workload).Measure("m", Brake.Slack).Run(), "a measure of flow sets");
        Fails("CDSE3009", () => queue.Predict().Read(Design.MissedDeadlines), "a measure of flow sets");
    }

    [Fact]
    public void A_point_is_what_the_search_of_its_set_gives_on_any_number_of_threads()
    {
        var flows = RandomFlows(3);
        var experiment = Experiment.From(Design.Of(flows).With(Design.WorstCaseRuns, 40)).Vary(Design.Seed, [1, 5]);

        var results = experiment.Run(jobs: 1);

        var expected = flows.FindWorstCases(runs: 40, seed: 5).Receptions.Max(result => result.Observed);
        Assert.Equal(expected, results.Points[1].Read(Design.LongestObservedLatency));
        Assert.Equal(results.ToJson(), experiment.Run(jobs: 2).ToJson());
    }

    [Fact]
    public void The_printed_code_declares_the_same_design()
    {
        var shaped = Car.WithShaper(3, 10.Percent, Hub);
        var design = Design
            .Of(shaped)
            .With(Design.LinkRate(Hub, Wheel), 1.Gbps)
            .With(Design.IdleSlope(3), 0.Percent)
            .With(Design.IdleSlope(3), 20.Percent)
            .With(Brake.TrafficClass, 3)
            .With(Brake.RouteTo(Wheel), [Spare, Wheel])
            .With(Design.WorstCaseMethod, WorstCaseMethod.Minimal)
            .With(Design.WorstCaseRuns, 7)
            .With(Design.Seed, -2);

        var code = Experiment.From(design).Run().Points[0].ToCode();

        var compiled = Compiler.Compile(
            $"using CompDse; public static class Printed {{ public static Design Of(FlowSet flows) => {code}; }}"
        );
        var declared = (Design)compiled.GetType("Printed").GetMethod("Of").Invoke(null, [shaped]);
        Assert.Equal(design.Identity, declared.Identity);
    }

    [Fact]
    public void Every_parameter_and_a_deadline_tell_checkpoints_apart()
    {
        Design[] designs =
        [
            CarDesign,
            CarDesign.With(Design.LinkRate(Hub, Wheel), 1.Gbps),
            CarDesign.With(Design.IdleSlope(0), 50.Percent),
            CarDesign.With(Design.PriorityQueues, false),
            CarDesign.With(Brake.TrafficClass, 1),
            CarDesign.With(Brake.RouteTo(Wheel), [Spare, Wheel]),
            CarDesign.With(Design.WorstCaseRuns, 51),
            CarDesign.With(Design.WorstCaseMethod, WorstCaseMethod.Minimal),
            CarDesign.With(Design.Seed, 2),
            CarDesign.With(FlowSet.On(Car.Network).Add(Brake.WithDeadline(1.Seconds), Music, Video)),
        ];

        Assert.Distinct(designs.Select(design => ExperimentFingerprint.Of(Experiment.From(design))));
    }
}
