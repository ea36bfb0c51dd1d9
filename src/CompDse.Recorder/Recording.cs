using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>Runs a command under the kernel's trace points, and gives what it did as one host's traces.</summary>
/// <param name="Command">The program and its arguments.</param>
/// <param name="Host">The host's name.</param>
/// <param name="Buffer">The size of each core's buffer, or null for the usual.</param>
internal sealed record Recording(IReadOnlyList<string> Command, string Host, DataSize? Buffer)
{
    public const string UsualMode = "normal";
    public const string UsualHost = "main";

    private const int SmallestBuffer = 1 << 12;
    private const int UsualBuffer = 1 << 24;
    private const int LargestBuffer = 1 << 30;

    /// <summary>
    /// On a machine with many cores, the usual buffers shrink so that together they have about this many bytes.
    /// </summary>
    private const int AllBuffers = 1 << 28;

    public RecordedHost Run(StopRequests requests)
    {
        var machine = ThisMachine.Read();
        var transcript = new Transcript(machine);
        var decoder = new EventDecoder(transcript, machine);
        using var session = new PerfSession(machine.OnlineCores);
        var running = new RunningCommand(machine.OnlineCores, requests);
        session.Open(decoder.Subscriptions, ChooseBufferBytes(machine.OnlineCores.Count));

        session.Start();
        running.Start(Command);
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
                $"the kernel gave no event of '{Command[0]}'. If it is a set-user-id program, record as root."
            );
        }

        var host = new RecordedHost(transcript, machine, Host, commandEnd, lostEvents)
        {
            CostOfAnEvent = session.CostOfAnEvent,
            Origin = ThisMachine.MeasureClockOrigin(),
        };
        closing.Wait();
        return host;
    }

    public void CheckPreconditions()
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

    // The kernel needs a power of two.
    private int ChooseBufferBytes(int cores)
    {
        var wanted = Buffer?.TotalBytes ?? Math.Min(UsualBuffer, AllBuffers / cores);
        var allowed = (uint)Math.Clamp(wanted, SmallestBuffer, LargestBuffer);
        return (int)BitOperations.RoundUpToPowerOf2(allowed);
    }
}
