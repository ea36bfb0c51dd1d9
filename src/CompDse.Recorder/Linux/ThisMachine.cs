using System.Diagnostics;
using System.Net.NetworkInformation;

namespace CompDse.Recorder;

/// <summary>Asks the kernel about the machine on which the recorder runs.</summary>
internal static class ThisMachine
{
    /// <summary><c>F_GETPIPE_SZ</c>, a command of <c>fcntl</c>.</summary>
    public const int GetPipeSize = 1032;

    private const int ClockSamples = 20;

    public static Machine Read()
    {
        var onlineCores = ProcessInfo.ParseCoreList(File.ReadAllText("/sys/devices/system/cpu/online"));
        return new()
        {
            Cores = ProcessInfo.AllowedCores("self", onlineCores) ?? [.. onlineCores],
            OnlineCores = onlineCores,
            ShowsSockets = TracePoint.Read(TracePoint.FindFolder(), "sock/sock_send_length") is not null,
            Hertz = CoreFrequencies.Read(root: "/", onlineCores),
            Buffers = ReadBuffers(),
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

    private static KernelBuffers ReadBuffers()
    {
        var usual = new KernelBuffers();
        return new()
        {
            Page = Environment.SystemPageSize,
            Pipe = SizeOfANewPipe() ?? usual.Pipe,
            Unix = Setting("core/wmem_default") ?? usual.Unix,
            UnixDatagrams = (Setting("unix/max_dgram_qlen") + 1) ?? usual.UnixDatagrams,
            TcpSend = Setting("ipv4/tcp_wmem", index: 2) ?? usual.TcpSend,
            TcpReceive = Setting("ipv4/tcp_rmem", index: 1) ?? usual.TcpReceive,
            LargestSend = Setting("core/wmem_max") ?? usual.LargestSend,
            LargestReceive = Setting("core/rmem_max") ?? usual.LargestReceive,
        };
    }

    private static int? Setting(string name, int index = 0) => (int?)KernelFile.Number($"/proc/sys/net/{name}", index);

    // A user who has many pipes gets smaller ones.
    private static int? SizeOfANewPipe()
    {
        Span<int> ends = stackalloc int[2];
        if (Libc.Pipe(ends, SystemCall.CloseOnExec) != 0)
            return null;

        var size = Libc.FileControl(ends[0], GetPipeSize);
        _ = Libc.Close(ends[0]);
        _ = Libc.Close(ends[1]);
        return size > 0 ? size : null;
    }
}
