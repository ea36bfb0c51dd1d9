using System.Diagnostics;
using System.Globalization;
using System.Net.NetworkInformation;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>A descriptor that the command inherits.</summary>
internal readonly record struct InheritedDescriptor(int Number, bool IsPipe);

/// <summary>What a recording needs to know of this machine.</summary>
internal sealed record Machine
{
    private const int CloseOnExec = 0x80000;

    /// <summary>The cores that the command may use when it starts.</summary>
    public IReadOnlySet<int> Cores { get; init; } = new HashSet<int> { 0 };

    public List<int> Online { get; init; } = [0];

    /// <summary>Whether the kernel has the trace points of sockets, as Linux does from 6.3.</summary>
    public bool ShowsSockets { get; init; }

    /// <summary>The nominal frequency of each core for which it is known.</summary>
    public Dictionary<int, long> Hertz { get; init; } = [];

    public KernelBuffers Buffers { get; init; } = new();

    public List<InheritedDescriptor> Inherited { get; init; } = [];

    public static List<int> OnlineCores => Ranges(File.ReadAllText("/sys/devices/system/cpu/online"));

    /// <summary>Whether the terminal sends its Ctrl-C to this process, and so to the command too.</summary>
    public static bool IsInForeground =>
        File.ReadAllText("/proc/self/stat").Split(')')[^1].Split(' ') is var fields && fields[3] == fields[6];

    /// <summary>
    /// The nanoseconds from 1970 until the monotonic clock's zero. A delay between the two readings makes a sample too
    /// small.
    /// </summary>
    public static long ClockOrigin =>
        Enumerable
            .Range(0, 20)
            .Max(_ => (100 * (DateTime.UtcNow.Ticks - DateTime.UnixEpoch.Ticks)) - Stopwatch.GetTimestamp());

    public static Machine Read() =>
        new()
        {
            Cores = CoresOf("self") ?? OnlineCores.ToHashSet(),
            Online = OnlineCores,
            ShowsSockets = TracePoint.Read(TracePoint.FindFolder(), "sock/sock_send_length") is not null,
            Hertz = CoreFrequencies.Read(root: "/", OnlineCores),
            Buffers = KernelBuffers.Read(),
            Inherited =
            [
                .. Directory.GetFileSystemEntries("/proc/self/fd").Select(Inheritable).OfType<InheritedDescriptor>(),
            ],
        };

    /// <summary>The online cores that a process may use, or null if it has gone.</summary>
    public static HashSet<int>? CoresOf(string process) =>
        KernelFile.Entry($"/proc/{process}/status", "Cpus_allowed_list") is { } list
            ? [.. Ranges(list).Intersect(OnlineCores)]
            : null;

    public static IEnumerable<InterfaceAddress> Addresses() =>
        NetworkInterface
            .GetAllNetworkInterfaces()
            .SelectMany(card => card.GetIPProperties().UnicastAddresses)
            .Select(own => new InterfaceAddress(own.Address, own.PrefixLength));

    /// <summary>A process and all that are still below it.</summary>
    public static IEnumerable<int> Family(int process)
    {
        var parents = Directory
            .GetDirectories("/proc")
            .Where(folder => Path.GetFileName(folder).All(char.IsAsciiDigit))
            .ToLookup(
                folder => KernelFile.Entry($"{folder}/status", "PPid"),
                folder => Number(Path.GetFileName(folder))
            );
        return From(process);

        IEnumerable<int> From(int parent) => parents[$"{parent}"].SelectMany(From).Prepend(parent);
    }

    private static InheritedDescriptor? Inheritable(string link) =>
        KernelFile.Entry($"/proc/self/fdinfo/{Path.GetFileName(link)}", "flags") is { } flags
        && (Convert.ToInt32(flags, 8) & CloseOnExec) == 0
            ? new(
                Number(Path.GetFileName(link)),
                new FileInfo(link).LinkTarget?.StartsWith("pipe:", StringComparison.Ordinal) == true
            )
            : null;

    private static List<int> Ranges(string list) =>
        [
            .. list.Split(',')
                .Select(range => range.Split('-'))
                .SelectMany(ends => Enumerable.Range(Number(ends[0]), Number(ends[^1]) - Number(ends[0]) + 1)),
        ];

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
