using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

/// <summary>Writes that only some jobs make, or that send several messages, and releases that repeat a trace.</summary>
public class WriteCountTests
{
    private static readonly Topic Data = Topic.Named("data");
    private static readonly RealTimeTask Reader = RealTimeTask
        .Triggered("reader", Data)
        .WithPriority(2)
        .Compute(1 * Ms);

    [Theory]
    [InlineData(Communication.Direct)]
    [InlineData(Communication.Implicit)]
    [InlineData(Communication.LogicalExecutionTime)]
    public void Each_job_sends_the_next_count_of_the_list(Communication communication)
    {
        var writer = Writer(0, 1, 0, 3).WithDeadline(5.Milliseconds).WithCommunication(communication);

        // The run ends after the reader has had the messages of eight jobs. The ninth job sends none.
        var run = Run(For(89, Ecu, writer, Reader));

        Assert.Equal(8, run.Jobs.Tasks[0].Ended);
        Assert.Equal(3, run.Milliseconds(Reader.ResponseTime.Max));
    }

    [Fact]
    public void Each_message_waits_for_room_of_its_own()
    {
        var queue = Topic.Queue("queue", capacity: 1, WhenFull.Block);
        var writer = At(0, "writer").WithPriority(0).Write(queue).WithCount(Sampler.Constant(4));
        var reader = RealTimeTask.Triggered("reader", queue).WithPriority(1).Compute(1 * Ms);

        var run = Run(Place(Workload.Of(writer, reader), Ecu));

        // The reader takes the third message after 2 ms, which makes room for the fourth.
        Assert.Equal(2, run.Milliseconds(writer.ResponseTime.Max));
        Assert.Equal(4, run.Jobs.Tasks[0].Ended);
    }

    [Fact]
    public void A_change_waits_for_the_next_job_that_writes_and_only_the_age_has_a_bound()
    {
        var writer = Writer(1, 0, 0);
        var chain = Chain.Named("flow").Through(writer, Reader);
        var design = For(100, Ecu, writer, Reader).Tracking(chain.ReactionTime.Max.Probe);

        var run = Run(design);
        var bounds = TimingBounds.Of(design).OfChain(design.TaskGraph.PathOf(chain.Spec));

        Assert.Equal(32, run.Milliseconds(chain.ReactionTime.Max));
        Assert.Contains("'writer' may write no message to 'data'", bounds.Reaction.Reason);
        Assert.Equal(3.Milliseconds, bounds.Age.Time);
    }

    [Fact]
    public void A_bound_takes_the_largest_count()
    {
        var design = For(100, Ecu, Writer(0, 0, 3), Reader);

        // The third message waits for two others and for one job of the writer.
        Assert.Equal(4.Milliseconds, TimingBounds.Of(design).ResponseOf(design.TaskGraph.TaskNamed("reader")).Time);
    }

    [Fact]
    public void The_load_takes_the_mean_count()
    {
        Assert.Empty(TaskLoad.Unstable(For(100, Ecu, Writer(0, 16), Reader)));
        Assert.NotEmpty(TaskLoad.Unstable(For(100, Ecu, Writer(0, 20), Reader)));
    }

    [Theory]
    [InlineData("0.5", "not a number of messages")]
    [InlineData("exponential(2)", "Use uniform, sampled or traced")]
    [InlineData("traced(1,100001)", "at most 100000")]
    public void A_count_that_cannot_be_is_refused_at_its_line(string count, string message)
    {
        using var scratch = new Scratch();
        var model = scratch.SaveModel($"topic data\ntask writer once\nwrite data count={count}");

        var error = Assert.Throws<CompDseException>(() => Model.Load(model).AsTraced);

        Assert.Contains(message, error.Message);
        Assert.Contains("outline.compdse(4)", error.Problem.ToString());
    }

    [Theory]
    [InlineData("task job sporadic gap=0s extra=traced(2ms,5ms,1ms,1s) host=ecu")]
    [InlineData("task job sporadic gap=1ms offset=2ms extra=traced(0s,4ms,0s,1s) host=ecu")]
    [InlineData("topic data input=traced(2ms,5ms,1ms,1s)\ntask job triggered data host=ecu")]
    public void Traced_times_repeat_the_releases_of_a_trace(string statements)
    {
        var design = TimingModels.DesignOf($"host ecu cores=1x1GHz\n{statements}\ncompute 5", 20.Milliseconds);

        var jobs = Simulator.RecordJobs(design, 0, from: 0, to: Picoseconds.Never).State.Jobs.Log!;

        Assert.Equal([2.Milliseconds, 7.Milliseconds, 8.Milliseconds], jobs.Select(job => new Duration(job.Release)));
    }

    private static RealTimeTask Writer(params long[] counts) =>
        Every(10, "writer").WithPriority(1).Compute(1 * Ms).Write(Data).WithCount(Sampler.Sequence(counts));
}
