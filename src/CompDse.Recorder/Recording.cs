using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>
/// Runs a command under the kernel's trace points, and writes what it did as one host's traces in one mode.
/// </summary>
/// <param name="Traces">The folder of all modes.</param>
/// <param name="Mode">The mode's name.</param>
/// <param name="Host">The host's name.</param>
/// <param name="Buffer">The size of each core's buffer, or null for the usual.</param>
internal sealed record Recording(string Traces, string Mode, string Host, DataSize? Buffer)
{
    public const string UsualMode = "normal",
        UsualHost = "main";
    public static readonly string[] Files = ["execution.csv", "status.csv", HostFile.FileName];

    private const string Kind = "recording";
    private const int SmallestBuffer = 1 << 12,
        UsualBuffer = 1 << 24,
        LargestBuffer = 1 << 30,
        AllBuffers = 1 << 28;

    private string Folder => Path.Combine(Traces, FolderName(Mode, "mode"), FolderName(Host, "host"));

    private int BufferBytes =>
        (int)
            BitOperations.RoundUpToPowerOf2(
                (uint)
                    Math.Clamp(
                        Buffer?.TotalBytes ?? Math.Min(UsualBuffer, AllBuffers / Machine.OnlineCores.Count),
                        SmallestBuffer,
                        LargestBuffer
                    )
            );

    /// <returns>The command's exit code.</returns>
    public int Run(IReadOnlyList<string> command, TextWriter errors)
    {
        if (
            !OperatingSystem.IsLinux()
            || RuntimeInformation.ProcessArchitecture is not (Architecture.X64 or Architecture.Arm64)
        )
        {
            throw new CompDseException(
                ErrorCode.Recording,
                "recording needs Linux on x86-64 or Arm64. Record there, and copy the traces here."
            );
        }

        if (Buffer?.TotalBytes > LargestBuffer)
            throw new CompDseException(ErrorCode.Usage, $"a buffer cannot have {Buffer}. Give it at most 1GB.");

        OutputFolder.RequireWritable(Folder, Kind, Files);
        var machine = Machine.Read();
        var transcript = new Transcript(machine);
        var decoder = new EventDecoder(transcript, machine);
        using var session = new PerfSession();
        using var running = new RunningCommand();
        session.Open(decoder.Subscriptions, BufferBytes);
        session.Start();
        running.Start(command);
        transcript.CommandId = running.ProcessId;
        var outcome = running.WaitForExit();
        var end = Stopwatch.GetTimestamp();
        session.Stop();

        // The kernel takes a while to remove each trace point.
        var rings = session.Rings.ToList();
        var closing = Task.Run(session.Dispose);
        var lost = Replay(rings, decoder, end);
        transcript.End(end);
        if (!transcript.Threads.Exists(thread => thread.Turns.Count > 0))
        {
            throw new CompDseException(
                ErrorCode.Recording,
                $"the kernel gave no event of '{command[0]}'. If it is a set-user-id program, record as root."
            );
        }

        var host = new RecordedHost(transcript, machine, Host, outcome, lost)
        {
            CostOfAnEvent = session.CostOfAnEvent,
            Origin = Machine.ClockOrigin,
        };
        OutputFolder.Replace(Folder, Kind, host.Files());
        foreach (var warning in Warnings(host, lost))
            errors.WriteLine(warning.AsWarning());
        errors.WriteLine(Problem.Printable($"{Folder}: {host.Summary()}"));
        closing.Wait();
        return outcome.ExitCode;
    }

    private static string FolderName(string name, string what) =>
        name is [not '.', ..] && !name.Any(c => c is '/' or '\\' || char.IsControl(c))
            ? name
            : throw new CompDseException(
                ErrorCode.Usage,
                $"the {what} '{name}' cannot be a folder's name. Choose one without a slash or a dot in front."
            );

    /// <returns>How many events the kernel has dropped.</returns>
    private static long Replay(List<KeyValuePair<int, Ring>> rings, EventDecoder decoder, long end)
    {
        rings.ForEach(ring => ring.Value.Events.Position = 0);
        var readers = rings.ConvertAll(ring => new EventReader(ring.Key, ring.Value.Events));
        EventReader.Merge(readers, e =>
        {
            if (e.Time <= end)
                decoder.Take(e);
        });
        rings.ForEach(ring => ring.Value.Events.Dispose());
        return readers.Sum(reader => reader.Lost) + rings.Count(ring => ring.Value.EndedFull);
    }

    private IEnumerable<Problem> Warnings(RecordedHost host, long lost)
    {
        if (lost > 0)
        {
            yield return new(
                ErrorCode.LostEvents,
                $"the kernel lost {Wording.Count(lost, "event")}, so messages are missing or paired wrongly. Record with a larger --buffer.",
                new(Folder)
            );
        }

        foreach (var warning in host.Warnings)
            yield return new(ErrorCode.Recording, warning, new(Folder));
    }
}
