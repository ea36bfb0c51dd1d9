using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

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
    public const string UsualMode = "normal";
    public const string UsualHost = "main";

    /// <summary>The word for the output folder in its manifest and in errors.</summary>
    private const string Kind = "recording";

    private const int SmallestBuffer = 1 << 12;
    private const int UsualBuffer = 1 << 24;
    private const int LargestBuffer = 1 << 30;

    /// <summary>
    /// On a machine with many cores, the usual buffers shrink so that together they have about this many bytes.
    /// </summary>
    private const int AllBuffers = 1 << 28;

    private string Folder => Path.Combine(Traces, FolderName(Mode, "mode"), FolderName(Host, "host"));

    /// <returns>The command's exit code.</returns>
    public int Run(IReadOnlyList<string> command, TextWriter errors)
    {
        CheckPreconditions();

        var machine = ThisMachine.Read();
        var transcript = new Transcript(machine);
        var decoder = new EventDecoder(transcript, machine);
        using var session = new PerfSession(machine.OnlineCores);
        using var running = new RunningCommand(machine.OnlineCores);
        session.Open(decoder.Subscriptions, ChooseBufferBytes(machine.OnlineCores.Count));

        session.Start();
        running.Start(command);
        transcript.CommandId = running.ProcessId;
        var commandEnd = running.WaitForExit();
        var endTime = Stopwatch.GetTimestamp();
        session.Stop();

        // The kernel takes a while to remove each trace point, so the events are decoded meanwhile.
        var rings = new SortedDictionary<int, Ring>(session.RingsByCore);
        var closing = Task.Run(session.Dispose);
        var lostEvents = DecodeEvents(rings, decoder, endTime);
        transcript.End(endTime);
        if (!transcript.Threads.Exists(thread => thread.Turns.Count > 0))
        {
            throw new CompDseException(
                ErrorCode.Recording,
                $"the kernel gave no event of '{command[0]}'. If it is a set-user-id program, record as root."
            );
        }

        var host = new RecordedHost(transcript, machine, Host, commandEnd, lostEvents)
        {
            CostOfAnEvent = session.CostOfAnEvent,
            Origin = ThisMachine.MeasureClockOrigin(),
        };
        OutputFolder.Replace(Folder, Kind, host.Files());
        foreach (var warning in Warnings(host, lostEvents))
            errors.WriteLine(warning.AsWarning());
        errors.WriteLine(Problem.Printable($"{Folder}: {host.Summary()}"));

        closing.Wait();
        return commandEnd.ExitCode;
    }

    private static string FolderName(string name, string subject)
    {
        var hasForbiddenCharacter = name.Any(character => character is '/' or '\\' || char.IsControl(character));
        if (name is "" or ['.', ..] || hasForbiddenCharacter)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"the {subject} '{name}' cannot be a folder's name. Choose one without a slash or a dot in front."
            );
        }

        return name;
    }

    /// <summary>Passes the events up to a time to the decoder, and closes the rings' files.</summary>
    /// <returns>How many events the kernel has dropped.</returns>
    private static long DecodeEvents(SortedDictionary<int, Ring> ringsByCore, EventDecoder decoder, long endTime)
    {
        var readers = new List<EventReader>();
        foreach (var (core, ring) in ringsByCore)
        {
            ring.Events.Position = 0;
            readers.Add(new(core, ring.Events));
        }

        EventReader.Merge(readers, reader =>
        {
            if (reader.Time <= endTime)
                decoder.DecodeCurrent(reader);
        });

        foreach (var ring in ringsByCore.Values)
            ring.Events.Dispose();
        return readers.Sum(reader => reader.Lost) + ringsByCore.Values.Count(ring => ring.EndedFull);
    }

    private void CheckPreconditions()
    {
        var hasKnownProcessor = RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.Arm64;
        if (!OperatingSystem.IsLinux() || !hasKnownProcessor)
        {
            throw new CompDseException(
                ErrorCode.Recording,
                "recording needs Linux on x86-64 or Arm64. Record there, and copy the traces here."
            );
        }

        if (Buffer?.TotalBytes > LargestBuffer)
            throw new CompDseException(ErrorCode.Usage, $"a buffer cannot have {Buffer}. Give it at most 1GB.");

        OutputFolder.RequireWritable(Folder, Kind, RecordedHost.FileNames);
    }

    // The kernel needs a power of two.
    private int ChooseBufferBytes(int cores)
    {
        var wanted = Buffer?.TotalBytes ?? Math.Min(UsualBuffer, AllBuffers / cores);
        var allowed = (uint)Math.Clamp(wanted, SmallestBuffer, LargestBuffer);
        return (int)BitOperations.RoundUpToPowerOf2(allowed);
    }

    private IEnumerable<Problem> Warnings(RecordedHost host, long lostEvents)
    {
        if (lostEvents > 0)
        {
            yield return new(
                ErrorCode.LostEvents,
                $"the kernel lost {Wording.Count(lostEvents, "event")}, "
                    + "so messages are missing or paired wrongly. Record with a larger --buffer.",
                new(Folder)
            );
        }

        foreach (var warning in host.Warnings)
            yield return new(ErrorCode.Recording, warning, new(Folder));
    }
}
