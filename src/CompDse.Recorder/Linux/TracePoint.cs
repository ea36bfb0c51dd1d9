using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse.Recorder;

/// <summary>One of the kernel's trace points, as tracefs describes it. Its layout differs between kernels.</summary>
/// <param name="Name">The group and the name, as in <c>sched/sched_switch</c>.</param>
/// <param name="Id">The number with which each of its events begins.</param>
/// <param name="Offsets">The offset of each field in an event.</param>
internal sealed partial record TracePoint(string Name, int Id, Dictionary<string, int> Offsets)
{
    private const string MountPoint = "/sys/kernel/tracing";

    /// <summary>Finds the folder of the descriptions. Like perf, it mounts tracefs if nobody has yet.</summary>
    public static string FindFolder()
    {
        string[] places = [$"{MountPoint}/events", "/sys/kernel/debug/tracing/events"];
        if (!places.Any(Directory.Exists) && Environment.IsPrivilegedProcess)
            _ = Libc.Mount("nodev", MountPoint, "tracefs", flags: 0, data: 0);

        if (places.FirstOrDefault(Directory.Exists) is not { } folder)
            throw Refusal($"{MountPoint}/events cannot be read");
        return folder;
    }

    /// <returns>The trace point, or null if this kernel does not have it.</returns>
    public static TracePoint? Read(string folder, string name)
    {
        try
        {
            var format = File.ReadAllText($"{folder}/{name}/format");
            var id = Number(IdPattern().Match(format).Groups["id"]);
            var fields = FieldPattern().Matches(format);
            var offsets = fields.ToDictionary(
                field => field.Groups["name"].Value,
                field => Number(field.Groups["offset"])
            );
            return new(name, id, offsets);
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

    /// <summary>The error for a kernel that does not let this process trace.</summary>
    public static CompDseException Refusal(string cause)
    {
        const string RemedyForRoot =
            $"In a container, start it with --privileged, or record from the host. Elsewhere, run: mount -t tracefs nodev {MountPoint}";
        const string RemedyForUser =
            "Run it as root: sudo -E \"$(which compdse)\" record ... Or allow every user to trace until the next boot: "
            + $"sudo sh -c 'mountpoint -q {MountPoint} || mount -t tracefs nodev {MountPoint}; "
            + $"chmod -R a+rX {MountPoint}; sysctl kernel.perf_event_paranoid=-1'";
        var remedy = Environment.IsPrivilegedProcess ? RemedyForRoot : RemedyForUser;
        return new(ErrorCode.Recording, $"recording needs the kernel's trace points, but {cause}. {remedy}");
    }

    /// <summary>The offset of a field in this trace point's events.</summary>
    public int this[string fieldName]
    {
        get
        {
            if (!Offsets.TryGetValue(fieldName, out var offset))
            {
                throw new CompDseException(
                    ErrorCode.Recording,
                    $"this kernel's trace point {Name} has no field '{fieldName}'. Record on Linux 6.3 or later."
                );
            }

            return offset;
        }
    }

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    // A field is described as in "field:char prev_comm[16]; offset:8;".
    [GeneratedRegex(@"(?<name>\w+)(?:\[[^\]]*\])?;\s+offset:(?<offset>\d+);")]
    private static partial Regex FieldPattern();

    [GeneratedRegex(@"ID: (?<id>\d+)")]
    private static partial Regex IdPattern();
}
