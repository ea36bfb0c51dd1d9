using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace CompDse.Recorder;

/// <summary>
/// The entry in tracefs that makes one trace point of all the probes. The entry alone sets no breakpoint, but it would
/// outlive the recorder. So a small shell waits for the recorder's end, however that comes, and then removes it.
/// </summary>
/// <remarks>
/// The kernel's <c>uprobe</c> events need no entry, but a thread that inherits one cannot fork after an exec.
/// </remarks>
internal sealed partial class ProbeDefinition : IDisposable
{
    private const string Group = "compdse";

    /// <summary>
    /// The shell's input ends when the recorder closes it or dies. The kernel refuses the removal until it has closed
    /// a dead recorder's events, which takes a moment.
    /// </summary>
    private const string RemovalScript = """
        trap '' HUP INT QUIT TERM
        read -r nothing
        for attempt in 1 2 3 4 5 6 7 8 9 10; do
            grep -q "$2 " "$1" || exit 0
            echo "-:$2" >> "$1" || sleep 1
        done
        """;

    /// <summary>
    /// An entry's name has the second of its making. A recorder opens its events well within this time.
    /// </summary>
    private static readonly TimeSpan TimeToOpen = TimeSpan.FromMinutes(1);

    private readonly string _file;
    private readonly System.Diagnostics.Process _remover;

    private ProbeDefinition(string file, ProbedLibrary library)
    {
        _file = file;
        Library = library;
        Name = $"{Group}/sync_{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}_{Guid.NewGuid():N}";
        _remover = System.Diagnostics.Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", RemovalScript, "compdse-probes", file, Name])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
    }

    public ProbedLibrary Library { get; }

    /// <summary>The group and the name of the trace point.</summary>
    public string Name { get; }

    /// <summary>Defines the probes. An exception of input or output says why the kernel does not allow that.</summary>
    /// <param name="eventsFolder">The folder of tracefs that describes the trace points.</param>
    /// <param name="library">The library and the places.</param>
    public static ProbeDefinition Add(string eventsFolder, ProbedLibrary library)
    {
        var file = Path.Combine(Path.GetDirectoryName(eventsFolder)!, "uprobe_events");
        RemoveAbandoned(file);

        var definition = new ProbeDefinition(file, library);
        try
        {
            foreach (var (index, place) in library.Places.Index())
                Append(file, $"p:{definition.Name} {library.Path}:0x{place.Offset:x} {Fields(index, place)}");
            return definition;
        }
        catch
        {
            definition.Dispose();
            throw;
        }
    }

    /// <summary>Removes the entry, whose events must have been closed.</summary>
    public void Dispose()
    {
        TryRemove(_file, Name);
        _remover.StandardInput.Close();
        _remover.WaitForExit();
        _remover.Dispose();
    }

    // All places of a trace point must have the same fields. A semaphore begins with its count, and nothing else is
    // read from the object that a call works on.
    private static string Fields(int index, ProbePlace place)
    {
        var isOfSemaphore = place.Operation is SyncOperation.Post or SyncOperation.AwaitPost or SyncOperation.PollPost;
        var count = isOfSemaphore ? "+0(%di)" : "\\0";
        return $"target=%di:u64 caller=$stack0:u64 frame=%sp:u64 count={count}:u32 place=\\{index}:u8";
    }

    // An entry stays only if its recorder and the shell were killed together. The kernel keeps an entry that is in use.
    private static void RemoveAbandoned(string file)
    {
        var newestAbandoned = (DateTimeOffset.UtcNow - TimeToOpen).ToUnixTimeSeconds();
        foreach (var entry in EntryPattern().Matches(File.ReadAllText(file)).DistinctBy(entry => entry.Value))
        {
            if (long.TryParse(entry.Groups["made"].ValueSpan, out var made) && made <= newestAbandoned)
                TryRemove(file, entry.Value);
        }
    }

    private static void TryRemove(string file, string name)
    {
        try
        {
            Append(file, $"-:{name}");
        }
        catch (IOException)
        {
            // The entry is in use, or is gone already.
        }
    }

    // Opening the file to create or truncate it would remove the probes of all other tracers.
    private static void Append(string file, string line)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        stream.Write(Encoding.UTF8.GetBytes(line + "\n"));
    }

    [GeneratedRegex($@"(?<=^p:){Group}/sync_(?<made>\d+)_[0-9a-f]{{32}}(?= )", RegexOptions.Multiline)]
    private static partial Regex EntryPattern();
}
