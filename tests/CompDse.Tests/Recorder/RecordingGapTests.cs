using CompDse.Recorder;
using CompDse.Traces;
using CompDse.Traces.Following;

namespace CompDse.Tests;

/// <summary>
/// Whatever the recorder cannot follow is counted, and reported by the recording and again by the derivation.
/// </summary>
public sealed class RecordingGapTests : IDisposable
{
    private readonly RecordingFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [NeedsTheory("root", "cc")]
    [InlineData("passed-pipe", "'writer' wrote 20,000 bytes that no recorded call read")]
    [InlineData("accept unused", "'reader' accepted 1 connection that carried no byte")]
    [InlineData("terminal", "'reader' opened 1 pseudo-terminal")]
    [InlineData("held message data", "'reader' moved 20,000 bytes|'writer' moved 20,000 bytes")]
    [InlineData("datagrams flood", "'writer' sent [0-9,]+ datagrams that did not arrive")]
    [InlineData("queue", "'reader' made 3 calls of msgsnd")]
    public void A_gap_is_reported_twice(string program, string warning)
    {
        var outcome = _folder.Run($"compdse record -o traces -- kernel {program}").Succeeded();
        Assert.Matches($"warning CDSE4009: ({warning})", outcome.Errors);
        _folder.Derive();
        Assert.Matches($"CDSE4009: ({warning})", string.Join('\n', _folder.Warnings));
    }

    [Needs("root", "cc", "/sys/devices/system/cpu/cpu1")]
    public void A_thread_that_keeps_to_some_of_the_cores_is_reported() =>
        Assert.Contains(
            "1 thread, 'worker', ran on only some",
            _folder.Run("compdse record -o traces -- kernel pin one").Succeeded().Errors
        );

    [Fact]
    public void A_running_time_near_the_kernels_count_is_not_reported() =>
        Assert.Empty(WarningsOfOneSecond(countedMilliseconds: 1050));

    [Theory]
    [InlineData(2000, "for 1 s, but the kernel counted 2 s. The model lacks the rest")]
    [InlineData(700, "for 1 s, but the kernel counted 700 ms. Interrupts or other virtual machines")]
    public void A_running_time_far_from_the_kernels_count_is_reported(long countedMilliseconds, string warning) =>
        Assert.Contains(warning, Assert.Single(WarningsOfOneSecond(countedMilliseconds)));

    private static IEnumerable<string> WarningsOfOneSecond(long countedMilliseconds)
    {
        const int Command = 100;
        const int Dead = 0x20;
        var machine = new Machine { ShowsSockets = true };
        var transcript = new Transcript(machine);
        transcript.OnCallReturn(new(Time: 0, Core: 0, Command), SystemCalls.Named("execve"), result: 0, stack: default);
        transcript.OnSwitch(new(Time: 1_000_000_000, Core: 0, Command), name: default, priority: 120, Dead, next: 0);
        return RecordingWarnings.Of(
            transcript,
            machine,
            new(ExitCode: 0, 1_000_000 * countedMilliseconds),
            hasLostEvents: false
        );
    }
}
