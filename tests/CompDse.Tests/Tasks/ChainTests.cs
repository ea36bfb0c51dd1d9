using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class ChainTests
{
    private static readonly Topic Speed = Topic.LastValue("speed");

    [Fact]
    public void A_slow_reader_of_a_last_value_gets_the_newest_and_not_the_next()
    {
        // The reader runs from 1 to 3 in each of its periods, on the value that was read at 0.
        var sense = Every(5, "sense").WithPriority(0).Compute(Ms).Write(Speed);
        var control = Every(20, "control").WithPriority(1).Read(Speed).Compute(2 * Ms);
        var chain = Chain.Named("loop").Through(sense, control);

        var run = Run(For(203, Ecu, sense, control));

        Assert.Equal(3, run.Milliseconds(chain.DataAge.Max));
        Assert.Equal(23, run.Milliseconds(chain.ReactionTime.Max));
        Assert.Equal((23 + 18 + 13 + 8) / 4.0, run.Milliseconds(chain.ReactionTime.Mean));
        Assert.Equal(20, run.Read(chain.ReactionTime.CountAbove(15.Milliseconds)));
    }

    [Fact]
    public void The_age_of_a_value_runs_to_the_last_output_that_rests_on_it()
    {
        var sense = Every(20, "sense").WithPriority(0).Compute(Ms).Write(Speed);
        var control = Every(5, "control").WithPriority(1).Read(Speed).Compute(2 * Ms);
        var chain = Chain.Named("loop").Through(sense, control);

        Assert.Equal(17, Run(For(200, Ecu, sense, control)).Milliseconds(chain.DataAge.Mean));
    }

    [Theory]
    [InlineData(Communication.Direct, 3)]
    [InlineData(Communication.Implicit, 13)]
    [InlineData(Communication.LogicalExecutionTime, 13)]
    public void Communication_decides_when_a_write_is_seen(Communication communication, double age)
    {
        // The write is 1 ms into a job of 4 ms, and the reader runs from 2 to 3 on another core.
        var sense = Every(10, "sense").Compute(Ms).Write(Speed).Compute(3 * Ms);
        var control = Every(10, "control", offset: 2).Read(Speed).Compute(Ms);
        var design = For(100, Ecu, sense, control).With(Ecu.Cores, 2).With(sense.Communication, communication);

        Assert.Equal(age, Run(design).Milliseconds(Chain.Named("loop").Through(sense, control).DataAge.Max));
    }

    [Fact]
    public void A_chain_counts_the_network_and_the_wait_in_a_queue()
    {
        var bus = Switch.Named("bus").WithDelay(3.Milliseconds);
        var frames = Topic.Named("frames").WithInput(10.Milliseconds);
        var objects = Topic.Named("objects");
        var busy = Every(10, "busy", offset: 9).Compute(3 * Ms);
        var detect = RealTimeTask.Triggered("detect", by: frames).Compute(Ms).Write(objects);
        var brake = RealTimeTask.Triggered("brake", by: objects).Compute(Ms);
        var design = Workload
            .Of(busy, detect, brake)
            .On(Platform.Empty.Add(bus).Add(Left, on: bus).Add(Right, on: bus))
            .MapAll(to: Left)
            .Map(brake, to: Right)
            .With(Design.RunDuration, 100.Milliseconds);
        var chain = Chain.Named("braking").Through(detect, brake);

        Assert.Equal(2 + 1 + 3 + 1, Run(design).Milliseconds(chain.DataAge.Max));
        Assert.Equal(10 + 7, Run(design).Milliseconds(chain.ReactionTime.Max));
    }

    [Fact]
    public void A_chain_follows_the_data_through_replayed_processes_of_different_rates()
    {
        // The first process reads at 10, 20, 30 and 40. The second writes once for two messages, 4 ms after the later
        // read.
        var first = Behaviour.Of(A).Repeat(4, item => item.Sleep(9.Milliseconds).Compute(Ms).Write(B));
        var second = Behaviour.Of(B).Repeat(2, pair => pair.Read(A).Read(A).Compute(3 * Ms).Write(Stage));
        var chain = Chain.Named("line").Through(A, B);

        var run = Run(On(Left, first, second).With(Left.Cores, 2));

        Assert.Equal(4, run.Milliseconds(chain.DataAge.Max));
        Assert.Equal(24, run.Milliseconds(chain.ReactionTime.Max));
    }

    [Fact]
    public void A_chain_of_a_traced_model_lies_between_the_latencies_of_its_channels()
    {
        // Each item passes these processes once. The chain begins before the first channel's message leaves, and after
        // the sequencer's message for that item has left.
        var chain = Chain.Named("item").Through(Line.Processes.Align, Line.Processes.Overlay, Line.Processes.Scan);
        var run = Run(Line.AsTraced);
        var makespan = run.Read(Design.Makespan);
        var inner = run.Read(Line.Channels.AlignToOverlay.MeanLatencyTo(Line.Channels.OverlayToScan));
        var outer = run.Read(Line.Channels.SequencerToAlign.MeanLatencyTo(Line.Channels.ScanToSequencer));

        Assert.InRange(run.Read(chain.DataAge.Mean), inner, outer);
        Assert.Equal(makespan, run.Read(Design.Makespan));
    }

    [Fact]
    public void A_chain_whose_outputs_stop_shows_that_in_its_longest_reaction()
    {
        var sense = Every(10, "sense").WithPriority(0).Write(Speed);
        var control = Every(10, "control").WithPriority(2).Read(Speed).Compute(Ms);
        var hog = At(25, "hog").WithPriority(1).Compute(1000 * Ms);

        var run = Run(For(100, Ecu, sense, control, hog));

        Assert.Equal(100 - 20, run.Milliseconds(Chain.Named("loop").Through(sense, control).ReactionTime.Max));
    }

    [Fact]
    public void A_chain_whose_members_pass_no_data_is_an_error()
    {
        var sense = Every(10, "sense").Write(Speed);
        var control = Every(10, "control").Read(Speed);
        var log = Every(10, "log");
        var run = Run(For(100, Ecu, sense, control, log));

        Fails("CDSE3025", () => AgeOf(sense, log), "chain 'loop'", "no data passes from 'sense' to 'log'");
        Fails("CDSE3025", () => AgeOf(control, sense), "swap");
        Fails("CDSE3025", () => AgeOf(), "no member");
        Fails("CDSE3001", () => AgeOf(sense, RealTimeTask.Named("contrl")), "control");

        object AgeOf(params RealTimeTask[] tasks) => run.Read(Chain.Named("loop").Through(tasks).DataAge.Max);
    }
}
