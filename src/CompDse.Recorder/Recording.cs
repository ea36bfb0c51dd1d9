using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>Watches programs through the kernel's trace points, and gives what they did as one host's traces.</summary>
/// <param name="Command">The program and its arguments, unless running processes are recorded.</param>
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

    /// <summary>The running processes to record in place of a command.</summary>
    public IReadOnlyList<int> ProcessIds { get; init; } = [];

    /// <summary>The time after which the recording ends although its programs go on.</summary>
    public TimeSpan? Duration { get; init; }

    public ProbeUse Probes { get; init; }

    private bool IsAttaching => ProcessIds.Count > 0;

    public RecordedHost Run(StopRequests requests)
    {
        var machine = ThisMachine.Read();
        var remoteWakeTimes = RemoteWakeProbe.Measure(machine.Cores);
        var transcript = new Transcript(machine);
        var decoder = new EventDecoder(transcript, machine);
        using var probes = new LibraryProbes(Probes, transcript.Sync, IsAttaching);
        using var session = new PerfSession(machine.OnlineCores);
        IRecordedPrograms programs = IsAttaching
            ? new AttachedPrograms(ProcessIds, machine, requests)
            : new RunningCommand(Command, machine, requests);
        session.Open(decoder.Subscriptions, ChooseBufferBytes(machine.OnlineCores.Count));
        probes.Open(session);

        var speedsBefore = ProbeSpeeds(machine);
        session.Start();
        programs.Start(session, decoder.Subscriptions);
        var commandEnd = programs.WaitForEnd(Duration);
        var endTime = Stopwatch.GetTimestamp();
        probes.Stop();
        session.Stop();
        programs.Release();
        decoder.Prepare(session.CostOfAnEvent, session.MeasureExtraCostOfTcpTransfer(), probes.Opened);
        var speedsAfter = ProbeSpeeds(machine);

        // The kernel takes a while to remove each trace point, so the events are decoded meanwhile.
        var events = new RecordedEvents(new(session.RingsByCore), endTime);
        var closing = Task.WhenAll(Task.Run(session.Dispose), Task.Run(probes.Dispose));
        programs.Transcribe(transcript, decoder, events);
        transcript.End(endTime);
        if (!transcript.Threads.Exists(thread => thread.Turns.Count > 0))
            throw new CompDseException(ErrorCode.Recording, programs.NoEventMessage);

        var host = new RecordedHost(transcript, machine with { Cores = programs.Cores }, Host, commandEnd, events.Lost)
        {
            CostOfAnEvent = session.CostOfAnEvent,
            ExtraTimes = decoder.ExtraTimes,
            CoreSpeeds = SpeedProbe.Combine(speedsBefore, speedsAfter, machine.Hertz),
            RemoteWakeTimes = remoteWakeTimes,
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

    /// <summary>
    /// The probe takes every core for a moment, which programs that are already running must be spared.
    /// </summary>
    private Dictionary<int, long> ProbeSpeeds(Machine machine) => IsAttaching ? [] : SpeedProbe.Measure(machine.Cores);

    // The kernel needs a power of two.
    private int ChooseBufferBytes(int cores)
    {
        var wanted = Buffer?.TotalBytes ?? Math.Min(UsualBuffer, AllBuffers / cores);
        var allowed = (uint)Math.Clamp(wanted, SmallestBuffer, LargestBuffer);
        return (int)BitOperations.RoundUpToPowerOf2(allowed);
    }
}
