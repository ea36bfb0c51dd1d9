using System.Diagnostics;
using System.Net.NetworkInformation;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>What a recording needs to know of this machine.</summary>
internal sealed record Machine
{
    private const int ClockSamples = 20;

    /// <summary>The cores that the command may use when it starts.</summary>
    public IReadOnlySet<int> Cores { get; init; } = new HashSet<int> { 0 };

    public List<int> OnlineCores { get; init; } = [0];

    /// <summary>Whether the kernel has the trace points of sockets, as Linux does from 6.3.</summary>
    public bool ShowsSockets { get; init; }

    /// <summary>The nominal frequency of each core for which it is known.</summary>
    public Dictionary<int, long> Hertz { get; init; } = [];

    public KernelBuffers Buffers { get; init; } = new();

    public List<InheritedDescriptor> Inherited { get; init; } = [];

    public static Machine Read()
    {
        var onlineCores = ProcessInfo.ParseCoreList(File.ReadAllText("/sys/devices/system/cpu/online"));
        return new()
        {
            Cores = ProcessInfo.AllowedCores("self", onlineCores) ?? [.. onlineCores],
            OnlineCores = onlineCores,
            ShowsSockets = TracePoint.Read(TracePoint.FindFolder(), "sock/sock_send_length") is not null,
            Hertz = CoreFrequencies.Read(root: "/", onlineCores),
            Buffers = KernelBuffers.Read(),
            Inherited = [.. ProcessInfo.InheritableDescriptors()],
        };
    }

    /// <returns>The nanoseconds from 1970 until the monotonic clock's zero.</returns>
    public static long MeasureClockOrigin()
    {
        // A delay between the two readings makes a sample too small, so the largest sample is the best.
        var origin = long.MinValue;
        for (var sample = 0; sample < ClockSamples; sample++)
        {
            var since1970 = TimeSpan.NanosecondsPerTick * (DateTime.UtcNow.Ticks - DateTime.UnixEpoch.Ticks);
            origin = Math.Max(origin, since1970 - Stopwatch.GetTimestamp());
        }

        return origin;
    }

    public static IEnumerable<InterfaceAddress> ReadAddresses()
    {
        var addresses = NetworkInterface
            .GetAllNetworkInterfaces()
            .SelectMany(card => card.GetIPProperties().UnicastAddresses);
        return addresses.Select(address => new InterfaceAddress(address.Address, address.PrefixLength));
    }
}
