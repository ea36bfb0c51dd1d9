using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Recorder;

/// <summary>One of the kernel's trace points, as tracefs describes it. Its layout differs between kernels.</summary>
internal sealed partial record TracePoint(string Name, int Id, Dictionary<string, int> Offsets)
{
    private const string Usual = "/sys/kernel/tracing";

    /// <summary>Where the descriptions are. Like perf, it mounts tracefs if nobody has yet.</summary>
    public static string FindFolder()
    {
        string[] places = [$"{Usual}/events", "/sys/kernel/debug/tracing/events"];
        if (!places.Any(Directory.Exists) && Environment.IsPrivilegedProcess)
            _ = Libc.Mount("nodev", Usual, "tracefs", 0, 0);
        return places.FirstOrDefault(Directory.Exists) ?? throw Refusal($"{Usual}/events cannot be read");
    }

    /// <returns>Null if this kernel does not have it.</returns>
    public static TracePoint? Read(string folder, string name)
    {
        try
        {
            var format = File.ReadAllText($"{folder}/{name}/format");
            var offsets = Field()
                .Matches(format)
                .ToDictionary(field => field.Groups[1].Value, field => Number(field.Groups[2]));
            return new(name, Number(Identity().Match(format).Groups[1]), offsets);
        }
        catch (DirectoryNotFoundException)
        {
            return null;
        }
        catch (UnauthorizedAccessException)
        {
            throw Refusal($"{folder} cannot be read");
        }
    }

    public static CompDseException Refusal(string cause) =>
        new(
            ErrorCode.Recording,
            $"recording needs the kernel's trace points, but {cause}. "
                + (
                    Environment.IsPrivilegedProcess
                        ? $"In a container, start it with --privileged, or record from the host. Elsewhere, run: mount -t tracefs nodev {Usual}"
                        : $"Run it as root: sudo -E \"$(which compdse)\" record ... Or allow every user to trace until the next boot: sudo sh -c 'mountpoint -q {Usual} "
                            + $"|| mount -t tracefs nodev {Usual}; chmod -R a+rX {Usual}; sysctl kernel.perf_event_paranoid=-1'"
                )
        );

    public int this[string field] =>
        Offsets.TryGetValue(field, out var offset)
            ? offset
            : throw new CompDseException(
                ErrorCode.Recording,
                $"this kernel's trace point {Name} has no field '{field}'. Record on Linux 6.3 or later."
            );

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(\w+)(?:\[[^\]]*\])?;\s+offset:(\d+);")]
    private static partial Regex Field();

    [GeneratedRegex(@"ID: (\d+)")]
    private static partial Regex Identity();
}
