using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>Other people's kernel traces give models. The expected values were read from Babeltrace's text.</summary>
public class RealKernelTraceTests
{
    private const string Traces = "../shared/kernel";

    [Needs(Traces)]
    public void A_download_replays_in_its_traced_time()
    {
        var model = Derive(Repository.At($"{Traces}/wget.tar.gz"));

        // wget is forked at 44.1564 s, and exits at 44.3917 s.
        Assert.Equal("wget", Assert.Single(model.Outline.Processes).Name);
        Assert.InRange(Makespan(model.AsTraced) / 235.3.Milliseconds, 0.98, 1.02);
        Assert.Equal(["132.207.72.55:80"], model.Outline.Endpoints);
    }

    [Needs(Traces)]
    public void The_two_hosts_of_a_copy_exchange_messages()
    {
        var options = new DerivationOptions { Threads = ["ssh", "sshd", "scp"] };
        var outline = ModelDerivation.Derive(Repository.At($"{Traces}/scp"), new(), options: options).Outline;

        Assert.Equal(["scp_dest", "scp_src"], outline.Hosts.Select(host => host.Name));
        var remote = outline.Channels.FindAll(channel => channel is (_, _, "10.0.10.0/24"));
        Assert.Contains(remote, channel => channel.Source == "ssh");
        Assert.Contains(remote, channel => channel.Target == "ssh");
    }

    // The shell sleeps for 200 ms in a child, which no faster core shortens.
    [Needs("perf", "root", "/sys/kernel/tracing/events/sched")]
    public void A_recording_of_perf_gives_the_command_that_it_started()
    {
        using var files = new Scratch();
        Shell
            .Run(files.Root, "perf", "sched", "record", "-o", "perf.data", "--", "sh", "-c", "sleep 0.2; true")
            .Succeeded();
        var model = ModelDerivation.Derive(files["perf.data"], new(), options: new() { FitsSchedulers = false });

        Assert.Contains(model.Outline.Processes, process => process.Name == "sleep");
        Assert.True(Makespan(model.AsTraced.With(Process.Named("sleep").Work, 1.Percent)) >= 199.Milliseconds);
    }
}
