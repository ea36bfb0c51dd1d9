using static CompDse.Tests.Ros2Folder;

namespace CompDse.Tests;

/// <summary>How the messages of a ROS 2 trace are paired, and which chains follow from them.</summary>
public sealed class Ros2MessageTests : IDisposable
{
    private readonly Ros2Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(RosDistribution.Foxy, "the publishing of '/image' has no trace point")]
    [InlineData(RosDistribution.Galactic, "'/image' were paired by their order")]
    [InlineData(RosDistribution.Humble, "")]
    [InlineData(RosDistribution.Jazzy, "")]
    public void Every_distribution_gives_the_chain_and_says_what_it_assumed(
        RosDistribution distribution,
        string assumption
    )
    {
        var design = _folder.Derive(CameraAndDetector(distribution));
        Assert.Equal(["camera", "detector"], design.Workload.Processes.Select(process => process.Name));
        Assert.Equal("camera-timer -> detector-image", _folder.ChainNamed("camera-to-detector").Spec.Path);
        Assert.Equal(6, _folder.MeanLatency("camera-to-detector"));

        // The 5 ms of work double on a slower clock, and the 1 ms between them stays.
        Assert.Equal(
            11,
            Milliseconds(design.With(Robot.Clock, 50.Percent), _folder.ChainNamed("camera-to-detector").DataAge.Max)
        );

        _folder.AssertWarns("CDSE1033: the trace of host 'robot' has no kernel events");
        if (assumption == "")
            Assert.Single(_folder.Warnings);
        else
            _folder.AssertWarns(assumption);
    }

    [Theory]
    [InlineData(RosDistribution.Foxy)]
    [InlineData(RosDistribution.Galactic)]
    [InlineData(RosDistribution.Humble)]
    public void A_subscription_that_is_discovered_late_gets_the_newest_messages(RosDistribution distribution)
    {
        var recording = CameraAndDetector(distribution);
        recording.Drop(program: 21, time => time is > 0 and < 40);
        _folder.Derive(recording);
        Assert.Equal(6, _folder.MeanLatency("camera-to-detector"));
        Assert.Equal(7, Assert.Single(_folder.Model.Outline.ObservedTopics).Written);
    }

    // Each run takes 25 ms, and then finds the two newest images in its queue and takes the older.
    [Theory]
    [InlineData(RosDistribution.Galactic)]
    [InlineData(RosDistribution.Jazzy)]
    public void A_full_queue_drops_the_same_messages_as_in_the_trace_until_the_reader_is_faster(
        RosDistribution distribution
    )
    {
        var recording = new Ros2Recording(distribution);
        var camera = recording.Node("camera", program: 10);
        var images = camera.Publisher("/image");
        var timer = camera.Timer(period: 10);
        var detect = recording.Node("detector", program: 21).Subscription("/image", depth: 2);
        foreach (var tick in Ticks)
            timer.RunsAndPublishes(tick, tick + 2, images);
        detect.Handles(published: 12, 13, 38);
        detect.Handles(published: 22, 38, 64);
        detect.Handles(published: 52, 64, 89);
        detect.Handles(published: 72, 89, 108);

        var design = _folder.Derive(recording, end: 108.5);
        Assert.Equal((28 + 44 + 39 + 38) / 4.0, _folder.MeanLatency("camera-to-detector"));

        var faster = TaskFixtures.Run(design.With(Process.Named("detector").Work, 10.Percent));
        Assert.Equal(0, faster.Read(Topic.Named("/image").Drops));
        Assert.Equal(10, Assert.Single(_folder.Model.Outline.ObservedTopics).Written);
    }

    [Theory]
    [InlineData(RosDistribution.Humble, "has no trace point")]
    [InlineData(RosDistribution.Jazzy, "")]
    public void Messages_within_a_program_are_followed(RosDistribution distribution, string assumption)
    {
        var recording = new Ros2Recording(distribution);
        var camera = recording.Node("camera", program: 10);
        var images = camera.Publisher("/image");
        var timer = camera.Timer(period: 10);
        var detect = recording.Node("detector", program: 10).Subscription("/image");
        foreach (var (slot, tick) in Ticks.Index())
        {
            timer.Runs(tick, tick + 2, () => timer.Passes(images, detect, slot % 3, tick + 1));
            detect.HandlesSlot(slot % 3, tick + 2.5, tick + 4);
        }

        var design = _folder.Derive(recording);
        Assert.Equal("camera", Assert.Single(design.Workload.Processes).Name);
        Assert.Equal(4, _folder.MeanLatency("camera-to-detector"));
        Assert.Equal(assumption == "", _folder.Warnings.Count == 1);
    }

    [Fact]
    public void Subscriptions_share_a_topic_unless_their_depths_differ()
    {
        var recording = CameraAndDetector();
        var record = recording.Node("recorder", program: 30).Subscription("/image");
        var show = recording.Node("viewer", program: 41).Subscription("/image", depth: 1);
        foreach (var tick in Ticks)
        {
            record.Handles(published: tick + 2, tick + 7, tick + 8);
            show.Handles(published: tick + 2, tick + 8, tick + 9);
        }

        var topics = _folder.Derive(recording, end: 109.5).Workload.TaskSet.Topics.Where(topic => topic.Name[0] == '/');
        Assert.Equal(
            [("/image", 10), ("/image-depth1", 1)],
            topics.Select(topic => (topic.Name, topic.Queue.Capacity))
        );
        Assert.Equal(8, _folder.MeanLatency("camera-to-recorder"));
        Assert.Equal(9, _folder.MeanLatency("camera-to-viewer"));
    }

    [Fact]
    public void Messages_of_an_untraced_publisher_come_from_the_environment_again_in_a_longer_run()
    {
        var recording = CameraAndDetector(RosDistribution.Humble);
        recording.Drop(program: 10, _ => true);
        var design = _folder.Derive(recording);
        _folder.AssertWarns("the publishing of 10 messages of '/image' is not in the trace");

        // The detector works for 3 ms on each of 10 messages in 109 ms, on a host whose trace shows one stream.
        var utilisation = TaskFixtures
            .Run(design.With(Robot.Cores, 1).With(Design.RunDuration, 1090.Milliseconds))
            .Read(Robot.Utilisation);
        Assert.Equal(30.0 / 109, utilisation.Value, precision: 6);
    }

    [Fact]
    public void Messages_after_the_end_of_the_publishers_stream_are_left_out()
    {
        var recording = CameraAndDetector();
        recording.Drop(program: 10, time => time >= 100);
        _folder.Derive(recording, end: 107);
        _folder.AssertWarns("the last 1 message that a subscription took from '/image' came after");
        Assert.Equal(6, _folder.MeanLatency("camera-to-detector"));
    }

    // The controller's timer runs 7 ms after each image's, and ends 1 ms later.
    [Theory]
    [InlineData("stored")]
    [InlineData("stated")]
    [InlineData("polled")]
    public void A_chain_leads_from_a_subscription_to_a_timer_of_its_node(string link)
    {
        var recording = new Ros2Recording();
        var camera = recording.Node("camera", program: 10);
        var images = camera.Publisher("/image");
        var shoot = camera.Timer(period: 10);
        var controller = recording.Node("controller", program: 21);
        var commands = controller.Publisher("/command");
        var input = controller.Subscription("/image", depth: 1);
        var control = controller.Timer(period: 10);
        if (link == "stated")
            controller.StateLink(input, commands);

        foreach (var tick in Ticks)
        {
            shoot.RunsAndPublishes(tick, tick + 2, images);
            if (link != "polled")
                input.Handles(published: tick + 2, tick + 3, tick + 4);
            control.Runs(tick + 7, tick + 8, () =>
            {
                if (link == "polled")
                    control.Takes(input, published: tick + 2, tick + 7);
                control.Publishes(commands, tick + 8);
            });
        }

        _folder.Derive(recording);
        Assert.Equal(8, _folder.MeanLatency("camera-to-controller"));
        Assert.Equal(
            link == "stored",
            _folder.Warnings.Exists(warning => warning.Contains("is assumed to use the data"))
        );
    }

    // The detector also runs for a second camera, 3 ms later, and those runs still rest on the first camera's image.
    [Fact]
    public void The_latency_ends_at_the_first_output_and_the_age_at_the_last()
    {
        var recording = new Ros2Recording();
        var detect = recording.Node("detector", program: 21).Subscription("/image");
        foreach (var (name, program, phase) in new[] { ("front", 10, 0), ("rear", 12, 3) })
        {
            var camera = recording.Node(name, program);
            var images = camera.Publisher("/image");
            var timer = camera.Timer(period: 10, createdAt: phase);
            foreach (var start in Ticks.Select(tick => tick + phase))
            {
                timer.RunsAndPublishes(start, start + 1, images);
                detect.Handles(published: start + 1, start + 2, start + 3);
            }
        }

        var design = _folder.Derive(recording);
        Assert.Equal(3, _folder.MeanLatency("front-to-detector"));
        Assert.Equal(6, Milliseconds(design, _folder.ChainNamed("front-to-detector").DataAge.Mean));
    }

    // An image takes 6 ms to arrive, while the detector's timer runs every 2 ms.
    [Fact]
    public void A_slow_message_does_not_hold_its_readers_executor()
    {
        var recording = new Ros2Recording();
        var camera = recording.Node("camera", program: 10);
        var images = camera.Publisher("/image");
        var shoot = camera.Timer(period: 10);
        var detector = recording.Node("detector", program: 21);
        var detect = detector.Subscription("/image");
        var watch = detector.Timer(period: 2);
        for (var tick = 2; tick <= 108; tick += 2)
            watch.Runs(tick, tick + 0.1);
        foreach (var tick in Ticks)
        {
            shoot.RunsAndPublishes(tick, tick + 1, images);
            detect.Handles(published: tick + 1, tick + 7, tick + 7.5);
        }

        var design = _folder.Derive(recording);
        Assert.Equal(7.5, _folder.MeanLatency("camera-to-detector"));

        var faster = design.With(RealTimeTask.Named("camera-timer").Period, 2.Milliseconds);
        Assert.Equal(7.5, Milliseconds(faster, _folder.ChainNamed("camera-to-detector").Latency.Max));
    }

    [Fact]
    public void A_wall_clock_that_lags_pairs_no_stamp_with_the_message_before()
    {
        var recording = new Ros2Recording(RosDistribution.Humble) { StampDelay = -0.1 };
        _folder.Derive(AddCameraAndDetector(recording));
        Assert.Equal(6, _folder.MeanLatency("camera-to-detector"));
    }

    [Fact]
    public void A_subscription_with_a_shorter_life_gets_a_topic_of_its_own()
    {
        var recording = CameraAndDetector();
        var record = recording.Node("recorder", program: 30).Subscription("/image");
        foreach (var tick in Ticks.Skip(5))
            record.Handles(published: tick + 2, tick + 3, tick + 4);

        _folder.Derive(recording);
        Assert.Equal(4, _folder.MeanLatency("camera-to-recorder"));
        _folder.AssertWarns("5 messages never reached the subscriptions of '/image-2'");
    }

    [Theory]
    [InlineData(22, int.MaxValue)]
    [InlineData(32, 1)]
    public void The_depth_0_keeps_all_messages_only_if_two_have_waited(double secondTaken, int capacity)
    {
        var recording = new Ros2Recording();
        var camera = recording.Node("camera", program: 10);
        var images = camera.Publisher("/image");
        var timer = camera.Timer(period: 10);
        foreach (var tick in Ticks.Take(4))
            timer.RunsAndPublishes(tick, tick + 2, images);

        var detect = recording.Node("detector", program: 21).Subscription("/image", depth: 0);
        detect.Handles(published: 12, 13, 35);
        detect.Handles(published: secondTaken, 35, 43);
        detect.Handles(published: secondTaken + 10, 43, 45);
        Assert.Equal(
            capacity,
            Assert.Single(_folder.Derive(recording, end: 46).Workload.TaskSet.Topics).Queue.Capacity
        );
    }

    // The detector runs within a service of its node, which spins the executor.
    [Fact]
    public void A_latency_that_the_model_does_not_reproduce_is_reported()
    {
        var recording = new Ros2Recording();
        var camera = recording.Node("camera", program: 10);
        var images = camera.Publisher("/image");
        var timer = camera.Timer(period: 10);
        var detector = recording.Node("detector", program: 21);
        var detect = detector.Subscription("/image");
        detector.Service("/calibrate").Runs(5, 75);
        foreach (var tick in Ticks)
        {
            timer.RunsAndPublishes(tick, tick + 2, images);
            detect.Handles(published: tick + 2, tick + 3, tick + 4);
        }

        _folder.Derive(recording);
        _folder.AssertWarns("other callbacks ran within the runs of 'detector-calibrate'");
        _folder.AssertWarns("the chain 'camera-to-detector' has a mean latency of 4.0000 ms in the trace, but");
    }

    [Fact]
    public void The_traces_of_two_hosts_give_a_network_with_the_shortest_delay()
    {
        foreach (var (host, absent) in new[] { ("robot", 21), ("server", 10) })
        {
            var recording = CameraAndDetector();
            recording.Drop(absent, _ => true);
            recording.Save(_folder.Files[$"session/{host}/ust"], end: 109, host);
        }

        var design = _folder.Derive();
        Assert.Equal("server", design.HostOf(Process.Named("detector")).Name);
        Assert.Equal(1.Milliseconds.TotalPicoseconds, Assert.Single(_folder.Model.Outline.Switches).Delay);
        Assert.Equal(6, _folder.MeanLatency("camera-to-detector"));
        _folder.AssertWarns("the hosts' clocks are taken to agree");
    }
}
