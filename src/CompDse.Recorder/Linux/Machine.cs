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
    public int Cores { get; init; } = 1;

    /// <summary>0 if unknown.</summary>
    public long Hertz { get; init; }

    public int PipeCapacity { get; init; } = 65_536;

    public int UnixCapacity { get; init; } = 212_992;

    public int TcpCapacity { get; init; } = 4_194_304;

    public List<InheritedDescriptor> Inherited { get; init; } = [];

    public static List<int> OnlineCores => Ranges(File.ReadAllText("/sys/devices/system/cpu/online"));

    /// <summary>Whether the terminal sends its Ctrl-C to this process, and so to the command too.</summary>
    public static bool IsInForeground => File.ReadAllText("/proc/self/stat").Split(')')[^1].Split(' ') is var fields && fields[3] == fields[6];

    /// <summary>The nanoseconds from 1970 until the monotonic clock's zero. A delay between the two readings makes a sample too small.</summary>
    public static long ClockOrigin => Enumerable.Range(0, 20).Max(_ => (100 * (DateTime.UtcNow.Ticks - DateTime.UnixEpoch.Ticks)) - Stopwatch.GetTimestamp());

    public static Machine Read()
    {
        var usual = new Machine();
        return new()
        {
            Cores = Ranges(Entry("/proc/self/status", "Cpus_allowed_list")!).Count,
            Hertz = ReadHertz(),
            PipeCapacity = 16 * Environment.SystemPageSize,
            UnixCapacity = (int?)LastNumber("/proc/sys/net/core/wmem_default") ?? usual.UnixCapacity,
            TcpCapacity = (int?)LastNumber("/proc/sys/net/ipv4/tcp_wmem") ?? usual.TcpCapacity,
            Inherited = [.. Directory.GetFileSystemEntries("/proc/self/fd").Select(Inheritable).OfType<InheritedDescriptor>()],
        };
    }

    public static IEnumerable<InterfaceAddress> Addresses() => NetworkInterface.GetAllNetworkInterfaces()
        .SelectMany(card => card.GetIPProperties().UnicastAddresses)
        .Select(own => new InterfaceAddress(own.Address, own.PrefixLength));

    /// <summary>A process and all that are still below it.</summary>
    public static IEnumerable<int> Family(int process)
    {
        var parents = Directory.GetDirectories("/proc").Where(folder => Path.GetFileName(folder).All(char.IsAsciiDigit))
            .ToLookup(folder => Entry($"{folder}/status", "PPid"), folder => Number(Path.GetFileName(folder)));
        return From(process);

        IEnumerable<int> From(int parent) => parents[$"{parent}"].SelectMany(From).Prepend(parent);
    }

    // The nominal frequency, since the present one differs from run to run.
    private static long ReadHertz() =>
        1000 * (LastNumber("/sys/devices/system/cpu/cpu0/cpufreq/base_frequency") ?? LastNumber("/sys/devices/system/cpu/cpu0/cpufreq/cpuinfo_max_freq"))
        ?? (double.TryParse(Entry("/proc/cpuinfo", "cpu MHz"), CultureInfo.InvariantCulture, out var mega) ? (long)mega * 1_000_000 : 0);

    private static InheritedDescriptor? Inheritable(string link) =>
        Entry($"/proc/self/fdinfo/{Path.GetFileName(link)}", "flags") is { } flags && (Convert.ToInt32(flags, 8) & CloseOnExec) == 0
            ? new(Number(Path.GetFileName(link)), new FileInfo(link).LinkTarget?.StartsWith("pipe:", StringComparison.Ordinal) == true)
            : null;

    private static List<int> Ranges(string list) =>
        [.. list.Split(',').Select(range => range.Split('-')).SelectMany(ends => Enumerable.Range(Number(ends[0]), Number(ends[^1]) - Number(ends[0]) + 1))];

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static long? LastNumber(string path) =>
        long.TryParse(Lines(path).FirstOrDefault()?.Split('\t')[^1], CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string? Entry(string path, string key) =>
        Lines(path).Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries)).FirstOrDefault(parts => parts[0] == key)?[^1];

    // Kernels differ in the files that they have, and a process's files go when it does.
    private static string[] Lines(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
