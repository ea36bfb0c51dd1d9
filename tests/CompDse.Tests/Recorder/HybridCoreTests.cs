using CompDse.Recorder;
using CompDse.Traces;
using CompDse.Traces.Following;

namespace CompDse.Tests;

/// <summary>A processor whose cores differ in their frequencies.</summary>
public sealed class HybridCoreTests : IDisposable
{
    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Each_core_has_its_own_nominal_frequency()
    {
        _files.Write("sys/devices/system/cpu/cpu0/cpufreq/base_frequency", "2100000\n");
        _files.Write("sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_max_freq", "4700000\n");
        _files.Write("sys/devices/system/cpu/cpu1/cpufreq/cpuinfo_max_freq", "1500000\n");
        _files.Write("proc/cpuinfo", "processor\t: 0\ncpu MHz\t\t: 800.123\n");
        Assert.Equal(
            new()
            {
                [0] = 2_100_000_000,
                [1] = 1_500_000_000,
                [2] = 800_123_000,
            },
            CoreFrequencies.Read(_files.Root, [0, 1, 2])
        );
    }

    // The command runs for 1 ms on the slow core 1. It may use core 2 as well, and another program has the fast core 0.
    [Needs("/proc/self")]
    public void The_model_has_the_frequencies_of_the_commands_cores()
    {
        const int Command = 100;
        const int Stranger = 7;
        const int Dead = 0x20;
        var machine = new Machine
        {
            ShowsSockets = true,
            Cores = new HashSet<int> { 1, 2 },
            Hertz = new()
            {
                [0] = 4_000_000_000,
                [1] = 1_000_000_000,
                [2] = 2_000_000_000,
            },
        };
        var transcript = new Transcript(machine);
        transcript.OnCallReturn(new(Time: 0, Core: 1, Command), SystemCalls.Named("execve"), result: 0, stack: default);
        transcript.OnSwitch(new(Time: 500_000, Core: 0, Stranger), name: default, priority: 120, state: 1, next: 0);
        transcript.OnSwitch(new(Time: 1_000_000, Core: 1, Command), name: default, priority: 120, Dead, next: 0);
        var host = new RecordedHost(transcript, machine, "main", new(ExitCode: 0), lostEvents: 0);
        OutputFolder.Replace(_files["traces/normal/main"], "recording", host.Files());

        var outline = Derive(_files["traces"]).Outline;
        Assert.Equal([2_000_000_000, 1_000_000_000], outline.Hosts[0].CoreHertz);
        Assert.Equal(1_000_000, outline.Mappings[0].Cycles);
    }
}
