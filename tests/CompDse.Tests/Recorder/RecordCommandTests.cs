using System.Text.RegularExpressions;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>How <c>compdse record</c> starts and ends its command, and what it says when it cannot.</summary>
public sealed class RecordCommandTests : IDisposable
{
    private const string ArmCalls = "/usr/include/asm-generic/unistd.h";
    private const string IntelCalls = "/usr/include/x86_64-linux-gnu/asm/unistd_64.h";

    private readonly RecordingFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Needs("root", "cc")]
    public void Input_output_and_the_exit_code_pass_through()
    {
        var outcome = _folder.Run(
            "echo in | compdse record -o traces -- sh -c 'cat; yes | head -1; echo \"$1\" >&2; exit 7' sh --help"
        );
        Assert.Equal((7, "in\ny\n"), (outcome.ExitCode, outcome.Output));
        Assert.StartsWith("--help\ntraces/normal/main: ", outcome.Errors);
        Assert.Equal(["stderr", "stdin", "stdout"], _folder.Derive().Outline.Endpoints.Order());
        Assert.Equal(128 + 9, _folder.Run("compdse record -o traces -- sh -c 'kill -9 $$'").ExitCode);
    }

    [Needs("root", "cc")]
    public void Arguments_arrive_byte_for_byte() =>
        Assert.Equal(
            " 61 ff 62 40 78 c3 a9\n",
            _folder.Run(@"compdse record -o traces -- printf %s $'a\377b' '' @x é | od -An -tx1").Output
        );

    [Needs("root", "cc")]
    public void An_interrupt_ends_the_command_and_leaves_a_trace()
    {
        // The first interrupt goes to the process group, as a terminal sends it, and the second to the tool alone.
        // Tests that run as a background job inherit an ignored SIGINT.
        foreach (var target in (string[])["-$!", "$!"])
        {
            var outcome = _folder.Run(
                "set -m; rm -rf traces begun; compdse record -o traces -- sh -c 'subject talk pipe; touch begun; sleep 600 | cat' & "
                    + $"until [ -e begun ]; do sleep 0.01; done; sleep 0.1; kill -INT {target}; wait $!",
                "--default-signal=INT"
            );
            Assert.Equal(128 + 2, outcome.ExitCode);
            Assert.Equal(10, RecordingFolder.Reads(_folder.Derive(), "server", from: "client").Count);
        }
    }

    [Needs("root", "cc")]
    public void Lost_events_are_reported_and_again_by_the_derivation()
    {
        var outcome = _folder
            .Run("compdse record -o traces --buffer 4kB -- sh -c 'seq 20000 | dd bs=1 | wc -c'")
            .Succeeded();
        Assert.Contains("warning CDSE1015: the kernel lost", outcome.Errors);
        Assert.DoesNotContain("still ran", outcome.Errors);
        _folder.Derive();
        Assert.Contains(_folder.Warnings, warning =>
            warning.StartsWith("CDSE1015: the tracer lost", StringComparison.Ordinal)
        );
    }

    [Needs("root", "cc")]
    public void A_name_stays_text()
    {
        Assert.Equal("_=1,\"é;_x", Assert.Single(_folder.Record("subject name '=1,\"é;\nx'").Outline.Processes).Name);
    }

    [Needs("root", "cc")]
    public void A_program_that_cannot_start_leaves_nothing()
    {
        var outcome = _folder.Run("compdse record -o traces -- 'ls | wc'");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("sh -c 'LINE'", outcome.Errors);
        Assert.False(Path.Exists(_folder.Files["traces"]));
    }

    [Needs("root", "cc", "setpriv")]
    public void Without_the_right_to_trace_it_says_what_to_do()
    {
        var outcome = _folder.Run("setpriv --bounding-set=-sys_admin,-perfmon compdse record -o traces -- touch ran");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches("error CDSE4009: .*--privileged", outcome.Errors);
        Assert.False(Path.Exists(_folder.Files["ran"]));
    }

    [Needs("/proc/self")]
    public void Somebody_elses_trace_stops_it_before_the_command_runs()
    {
        var theirs = _folder.Files.Write("traces/normal/main/status.csv", "mine");
        var outcome = RunTool("record", "-o", _folder.Files["traces"], "--", "touch", _folder.Files["ran"]);
        Assert.StartsWith($"{theirs}: error CDSE4001", outcome.Errors);
        Assert.Equal(["traces/normal/main/status.csv"], Scratch.Snapshot(_folder.Files.Root).Keys);
    }

    [Needs("/proc/self")]
    public void A_mode_cannot_lead_out_of_the_folder() =>
        Assert.Contains(
            "CDSE4004",
            RunTool("record", "-o", _folder.Files["traces"], "--mode", "../up", "--", "true").Errors
        );

    [Needs(ArmCalls, IntelCalls)]
    public void The_numbers_of_the_calls_are_those_of_the_kernels_headers()
    {
        foreach (var call in SystemCalls.All)
            Assert.Equal((call.X64, call.Arm64), (NumberIn(IntelCalls, call.Name), NumberIn(ArmCalls, call.Name)));
    }

    /// <summary>The number that a header defines for a call, or -1 if the call does not exist there.</summary>
    private static int NumberIn(string header, string call)
    {
        var definition = Regex.Match(File.ReadAllText(header), $@"define __NR(?:3264)?_{call}\s+(\d+)");
        return definition.Success ? int.Parse(definition.Groups[1].Value, null) : -1;
    }
}
