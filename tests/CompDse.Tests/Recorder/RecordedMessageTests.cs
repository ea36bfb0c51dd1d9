using static CompDse.Tests.RecordingFolder;

namespace CompDse.Tests;

/// <summary>The messages, dependencies and timers that recordings of real programs give.</summary>
public sealed class RecordedMessageTests : IDisposable
{
    /// <summary>
    /// A script that joins this network namespace to a second one, in which <c>there</c> runs a command.
    /// </summary>
    private const string Network = """
        ip link set lo up
        ip link add near type veth peer name far
        unshare --net sleep 600 & far=$!
        until [ "$(readlink /proc/$far/ns/net)" != "$(readlink /proc/self/ns/net)" ]; do sleep 0.01; done
        ip link set far netns $far
        ip address add 10.7.0.1/16 dev near
        ip link set near up
        there() { nsenter --net=/proc/$far/ns/net "$@"; }
        there ip address add 10.7.9.2/16 dev far
        there ip link set far up
        listening() { until [ -e listening ]; do sleep 0.01; done; rm listening; }
        """;

    private static readonly string[] Isolated = ["unshare", "--net", "--pid", "--fork", "--mount-proc"];
    private readonly RecordingFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Needs("root", "cc")]
    public void Requests_and_replies_pair_over_every_transport_and_no_payload_is_stored()
    {
        foreach (var transport in (string[])["pipe", "unix", "unix-datagram", "tcp", "udp"])
        {
            var model = _folder.Record($"subject talk {transport}");
            Assert.Equal(Enumerable.Repeat(33L, 10), Reads(model, "server", from: "client"));
            Assert.Equal(Enumerable.Repeat(77L, 10), Reads(model, "client", from: "server"));
            Assert.InRange(SerialShare(model), 0.9, 1.1);
            Assert.Empty(model.Outline.Endpoints.Concat(_folder.Warnings));
            Assert.DoesNotContain("secret", string.Concat(Scratch.Snapshot(_folder.Files["traces"]).Values));
        }
    }

    [Needs("root", "cc")]
    public void A_full_pipe_holds_its_writer_back()
    {
        var model = _folder.Record("subject fill");
        Assert.Equal(1 << 20, Reads(model, "consumer", from: "producer").Sum());
        Assert.InRange(SerialShare(model), 0.85, 1.1);
    }

    [Needs("root", "cc", "taskset")]
    public void A_pipeline_that_writes_through_stdio_is_parallel_though_traced_on_one_core()
    {
        var model = _folder.Record("taskset -c 0 sh -c 'seq 300000 | sed s/1/one/g | sed s/2/two/g | wc -c'");
        Assert.Equal(1_988_895, Reads(model, "sed", from: "seq").Sum());
        Assert.Single(model.Outline.Hosts[0].CoreHertz);
        Assert.InRange(SerialShare(model), 0.3, 0.75);
        Assert.Empty(_folder.Warnings);
    }

    [Needs("root", "cc")]
    public void A_pipe_that_is_opened_by_name_is_found()
    {
        var model = _folder.Record("sh -c 'mkfifo named; seq 100000 > named & (exec < named; sleep 0.2; exec wc -l)'");
        Assert.Equal(588_895, Reads(model, "wc", from: "seq").Sum());
    }

    [Needs("root", "cc", "make")]
    public void A_parallel_make_keeps_its_jobs_and_its_last_step_waits()
    {
        _folder.Files.Write("Makefile", "all: a b c d\n\tsleep 0.2\na b c d:\n\tsleep 0.2\n");
        var model = _folder.Record("make -s -j2");
        var sleeps = _folder.Records("trigger").FindAll(row => row.Function == "clock_nanosleep");
        Assert.Equal(5, sleeps.Count);

        var withoutWork = model.AsTraced.With(Main.Cores, 8).With(Main.Clock, 1000.GHz);
        Assert.InRange(Makespan(withoutWork).TotalSeconds, 0.6, sleeps.Sum(sleep => sleep.Seconds) - 0.2);
    }

    [Needs("root", "cc")]
    public void A_wake_up_is_a_dependency_and_an_idle_threads_timeouts_hold_nothing_back()
    {
        var model = _folder.Record("subject threads");
        Assert.Equal(
            ["boss", "boss/idler", "boss/worker"],
            model.Outline.Processes.Select(process => process.Name).Order()
        );
        Assert.InRange(SerialShare(model), 0.9, 1.1);
        Assert.DoesNotContain(_folder.Records("trigger"), row =>
            row.Process == "boss/idler" && row.Function == "futex"
        );
    }

    [Needs("root", "cc")]
    public void Sleeps_between_polls_for_a_child_are_a_wait_for_its_end()
    {
        var model = _folder.Record("subject poll");
        Assert.Single(_folder.Records("trigger"), row => row.Function == "clock_nanosleep");

        // The parent sleeps for 10 ms after the child's end.
        var childsWork = (
            model.Outline.Mappings.Max(process => process.Cycles) / (double)model.Outline.Hosts[0].CoreHertz[0]
        ).Seconds;
        Assert.True(Makespan(model.AsTraced) >= childsWork + 10.Milliseconds);
    }

    [Needs("root", "cc")]
    public void Sleeps_and_timeouts_are_timers()
    {
        var model = _folder.Record("subject sleep");
        Assert.Single(_folder.Records("trigger"), row => row.Function == "clock_nanosleep" && row.Seconds >= 0.039);
        Assert.Single(_folder.Records("trigger"), row =>
            row.Function.EndsWith("poll", StringComparison.Ordinal) && row.Seconds >= 0.059
        );
        Assert.True(Makespan(model.AsTraced.With(Main.Clock, 1000.GHz)) >= 98.Milliseconds);
    }

    [Needs("root", "cc", "ip", NeedsAttribute.Namespaces)]
    public void A_peer_outside_the_recording_is_the_environment()
    {
        foreach (var transport in (string[])["tcp", "udp"])
        {
            var script = $"""
                {Network}
                there subject serve {transport} & listening
                compdse record -o traces -- subject ask {transport} 10.7.9.2
                """;
            var model = _folder.RecordWith(script, Isolated);
            Assert.Equal(Enumerable.Repeat(77L, 10), Reads(model, "client", from: "10.7.9.2:4000"));
            Assert.Empty(_folder.Warnings);
        }
    }

    [Needs("root", "cc", "ip", NeedsAttribute.Namespaces)]
    public void Two_hosts_and_two_modes_add_up_to_one_model()
    {
        foreach (var (transport, mode) in new[] { ("tcp", "normal"), ("udp", "fast"), ("udp", "normal") })
        {
            var script = $"""
                {Network}
                there compdse record -o traces --mode {mode} --host far -- subject serve {transport} & listening
                compdse record -o traces --mode {mode} -- subject ask {transport} 10.7.9.2
                wait $!
                """;

            var model = _folder.RecordWith(script, Isolated);
            Assert.Equal(Enumerable.Repeat(33L, 10), Reads(model, "server", from: "client"));
            Assert.Equal(Enumerable.Repeat(77L, 10), Reads(model, "client", from: "server"));
            Assert.Equal("10.7.0.0/16", Assert.Single(model.Outline.Switches).Name);
            Assert.Empty(_folder.Warnings);
        }

        Assert.Equal(["fast", "normal"], _folder.Derive().Outline.Modes.Select(mode => mode.Name));
    }
}
