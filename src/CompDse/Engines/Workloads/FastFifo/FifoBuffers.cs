using System.Numerics;

namespace CompDse;

/// <summary>The buffers that only <see cref="FifoKernel"/> needs. A simulator keeps them from run to run.</summary>
internal sealed class FifoBuffers
{
    /// <summary>A ring has room for one wake-up of each process, and for so many more.</summary>
    private const int SpareRingLength = 2;

    public FifoHost[] Hosts = [];
    public FifoTask[] Tasks = [];

    /// <summary>The route of each channel, and an empty route after them for bursts that write nothing.</summary>
    public DirectRoute[] Routes = [];

    /// <summary>The rings of all hosts, one after another.</summary>
    public Moment[] WakeUps = [];

    public CoreBitmap IdleCores = new();

    /// <summary>Fills the buffers from a design that has been loaded into the state and the entities.</summary>
    public void Load(RunState state, ReadOnlySpan<ProcessEntity> processes, ReadOnlySpan<ChannelEntity> channels)
    {
        LoadHosts(state);
        LoadTasks(processes);
        LoadRoutes(channels);
        IdleCores.Fill(state.CoreCount);
    }

    private void LoadHosts(RunState state)
    {
        ReusedBuffer.EnsureLength(ref Hosts, state.HostCount);
        var ringStart = 0;
        foreach (ref var host in state.Hosts.AsSpan(0, state.HostCount))
        {
            var ringLength = (int)BitOperations.RoundUpToPowerOf2((uint)host.ProcessCount + SpareRingLength);
            Hosts[host.Index] = new FifoHost
            {
                RingStart = ringStart,
                RingMask = ringLength - 1,
                WakeUpSlot = state.CoreCount + host.Index,
                FirstCore = host.FirstCore,
                IdleCoreCount = host.CoreCount,
                ContextSwitch = host.ContextSwitch,
                WakeLatency = host.WakeLatency,
                TimerLatency = host.TimerLatency,
            };
            ringStart += ringLength;
        }

        ReusedBuffer.EnsureLength(ref WakeUps, ringStart);
    }

    private void LoadTasks(ReadOnlySpan<ProcessEntity> processes)
    {
        ReusedBuffer.EnsureLength(ref Tasks, processes.Length);
        for (var index = 0; index < processes.Length; index++)
        {
            Tasks[index] = new FifoTask
            {
                NextBurst = processes[index].Burst,
                Host = processes[index].Host,
                Core = ProcessEntity.None,
                Work = processes[index].Work,
            };
        }
    }

    private void LoadRoutes(ReadOnlySpan<ChannelEntity> channels)
    {
        ReusedBuffer.EnsureLength(ref Routes, channels.Length + 1);
        for (var index = 0; index < channels.Length; index++)
        {
            // Nobody waits for a message to an endpoint, so any process will do as its target.
            var target = Math.Max(channels[index].Target, 0);
            var hop = channels[index].FirstHop;
            Routes[index] = new(hop.Delay, target, HasBandwidth: hop.PicosecondsPerByte != 0);
        }

        Routes[channels.Length] = default;
    }
}
