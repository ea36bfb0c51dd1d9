namespace CompDse.Tests;

/// <summary><c>compdse record --pid</c> and <c>--duration</c>, on the programs of <c>running.c</c>.</summary>
public sealed class AttachingTests : IDisposable
{
    private const int ItemBytes = 8;

    private readonly RecordingFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The writer adds an item before the reader may take one, so a recording may also begin with one item more.
    [NeedsTheory("root", "cc")]
    [InlineData("fifo")]
    [InlineData("unix")]
    [InlineData("tcp")]
    public void The_bytes_that_stand_in_a_buffer_are_written_first(string over)
    {
        var model = Attach($"pass {over} 100");

        var backlog = _folder.Records("send").Where(row => row.Function == "backlog").Max(row => row.Bytes);
        Assert.InRange(backlog, 100 * ItemBytes, 101 * ItemBytes);
        Assert.Empty(model.Outline.Endpoints);
        Assert.Empty(_folder.Warnings);
    }

    [Needs("root", "cc")]
    public void Datagrams_that_stand_in_a_buffer_are_reported()
    {
        Attach("pass udp 20");
        Assert.Contains(_folder.Warnings, warning => warning.Contains("unknown amount", StringComparison.Ordinal));
    }

    [Needs("root", "cc")]
    public void A_read_of_an_earlier_eventfd_depends_on_its_write()
    {
        Attach("pass eventfd 0");
        Assert.Contains(_folder.Records("receive"), row => row is { Process: "reader", Function: "eventfd" });
    }

    [Needs("root", "cc")]
    public void A_write_that_outlasts_the_recording_gives_the_bytes_that_were_read()
    {
        var model = Attach("flood");

        Assert.Contains(model.Outline.Channels, channel => channel is { Source: "writer", Target: "reader" });
        Assert.Equal(
            _folder.Records("receive").Sum(row => row.Bytes),
            _folder.Records("send").Sum(row => row.Bytes),
            tolerance: 65_536.0
        );
        Assert.Empty(_folder.Warnings);
    }

    [Needs("root", "cc", "taskset")]
    public void Threads_keep_their_process_their_priority_and_their_cores()
    {
        var outline = Attach(
            "threads",
            prefix: "taskset -c $(awk '/Cpus_allowed_list/ { print $2 + 0 }' /proc/self/status)"
        ).Outline;

        var processes = outline.Processes.ToDictionary(process => process.Name);
        Assert.Equal("running", processes["running"].Group);
        Assert.Equal(5, processes["running/starter"].Nice);
        Assert.Equal("running", processes["running/brief"].Group);
        Assert.Single(outline.Hosts[0].CoreHertz);
    }

    [Needs("root", "cc")]
    public void An_interrupt_leaves_the_traces_and_the_program()
    {
        const string Script = """
            set -m; running pass pipe 0 & program=$!; trap 'kill $program' EXIT
            until [ -e ready ]; do sleep 0.01; done
            compdse record -o traces --pid $program --runs 1000 --duration 0.2s & tool=$!
            until [ -e traces/normal/main/host.json ]; do sleep 0.01; kill -0 $tool || exit; done
            kill -INT -$tool; wait $tool && kill -0 $program
            """;

        var outcome = _folder.Run(Script, "--default-signal=INT").Succeeded();

        Assert.Contains("interrupted", outcome.Errors, StringComparison.Ordinal);
        Assert.Contains(_folder.Derive().Outline.Channels, channel => channel.Source == "writer");
    }

    [Needs("root", "cc")]
    public void A_duration_ends_a_command()
    {
        var model = _folder.RecordWith("compdse record -o traces --duration 0.3s -- running flood");

        Assert.Contains(model.Outline.Channels, channel => channel is { Source: "writer", Target: "reader" });
        Assert.Empty(_folder.Warnings);
    }

    [NeedsTheory("root", "cc")]
    [InlineData("compdse record -o traces --pid 2147483647", "there is no running process 2147483647")]
    [InlineData("compdse record -o traces --pid $$ -- true", "'true' cannot be started too")]
    [InlineData("compdse record -o traces --pid $$ --runs 2", "Add --duration")]
    [InlineData("compdse record -o traces --duration 0s -- true", "a recording cannot last 0s")]
    public void A_wrong_request_is_refused(string line, string message)
    {
        var outcome = _folder.Run($"{line}; exit $?");

        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_folder.Files["traces"]));
    }

    /// <summary>Records a program that is under way, and requires it to have survived.</summary>
    private Model Attach(string arguments, string prefix = "") =>
        _folder.RecordWith(
            $"""
            rm -f ready named; {prefix} running {arguments} & program=$!; trap 'kill $program' EXIT
            until [ -e ready ]; do sleep 0.01; kill -0 $program || exit; done
            compdse record -o traces --pid $program --duration 0.3s && kill -0 $program
            """
        );
}
