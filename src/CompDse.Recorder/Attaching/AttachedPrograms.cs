using System.Diagnostics;

namespace CompDse.Recorder;

/// <summary>Programs that run before and after their recording. They are never stopped, and get no signal.</summary>
internal sealed class AttachedPrograms(IReadOnlyList<int> processIds, Machine machine, StopRequests requests)
    : IRecordedPrograms,
        IDisposable
{
    /// <summary>How often attaching is tried while threads are being made.</summary>
    private const int MostAttempts = 4;

    /// <summary>How often the buffers of streams are looked at. One look between two calls is enough.</summary>
    private const int BufferSamples = 8;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly ProcessTree _tree = new(processIds);
    private readonly ExistingFiles _files = new(machine.Buffers);

    /// <summary>The threads that were made while attaching, and may not have inherited the trace points.</summary>
    private HashSet<int> _doubtful = [];
    private List<ThreadSnapshot> _states = [];
    private ExistingProcesses? _processes;
    private long _startTime;

    public IReadOnlySet<int> Cores => _processes!.Cores;

    public string NoEventMessage =>
        "the programs did not run during the recording. Record while they work, or for longer.";

    public void Start(PerfSession session, List<Subscription> subscriptions)
    {
        var threads = Attach(session, subscriptions);
        _states = [.. threads.Select(ProcessTree.ReadState).OfType<ThreadSnapshot>()];
        requests.NoteRecordingBegins();
        _startTime = Stopwatch.GetTimestamp();

        // The events will repeat what happens to the descriptors while they are read, which does no harm.
        _processes = new(threads.Union(_tree.ListThreads()), _files, machine);
    }

    public CommandEnd WaitForEnd(TimeSpan? duration)
    {
        var samples = 0;
        while (!requests.First.IsCompleted && !_tree.HaveNamedEnded)
        {
            var remaining = duration - Stopwatch.GetElapsedTime(_startTime) ?? PollInterval;
            if (remaining <= TimeSpan.Zero)
                break;

            if (samples < BufferSamples)
            {
                _files.SampleBuffers();
                samples++;
            }

            requests.First.Wait(remaining < PollInterval ? remaining : PollInterval);
        }

        return new(ExitCode: 0)
        {
            WasInterrupted = requests.First.IsCompleted,
            IsCut = true,
            IsFinal = _tree.HaveNamedEnded,
        };
    }

    public void Release() => Dispose();

    public void Dispose() => _files.Dispose();

    public void Transcribe(Transcript transcript, EventDecoder decoder, RecordedEvents events)
    {
        var warmUp = new WarmUp(machine, _states);
        var adoption = new Adoption(transcript, _processes!.ById, _startTime);
        events.Visit(reader =>
        {
            if (reader.Time < _startTime)
            {
                warmUp.Decode(reader);
                return;
            }

            if (transcript.AttachedAt is null)
                adoption.Adopt(warmUp.States());
            decoder.DecodeCurrent(reader);
        });

        CutStream.CompleteAll(transcript, _files.SamplesByStream);
        ReportGaps(transcript);
        adoption.KeepIdleThreads(Cores.Min());
    }

    // A new thread inherits the trace points of its creator, and would report each event twice if it also got its own.
    // So the threads must be the same before and after they are attached.
    private List<ListedThread> Attach(PerfSession session, List<Subscription> subscriptions)
    {
        var attempts = 0;
        while (true)
        {
            var attached = _tree.ListThreads();
            session.Attach(subscriptions, attached.ConvertAll(thread => thread.Id));
            attempts++;

            var threads = _tree.ListThreads();
            _doubtful = [.. threads.Except(attached).Select(thread => thread.Id)];
            if (_doubtful.Count == 0 || attempts == MostAttempts)
                return threads;
            session.Detach();
        }
    }

    private void ReportGaps(Transcript transcript)
    {
        var standing = _files.Sockets.WithStandingDatagrams.ToHashSet();
        foreach (var thread in transcript.Threads)
        {
            if (_doubtful.Contains(thread.Id) && thread.Turns.Count > 0 && thread.LastCallStart <= _startTime)
                transcript.Gaps.Add(Gap.MissedThread, thread);
            if (thread.Id != thread.Group.Id || !_processes!.ById.TryGetValue(thread.Id, out var process))
                continue;

            var files = process.Descriptors.Select(descriptor => descriptor.File).Distinct();
            foreach (var used in files.Where(file => file.SocketUsage is { HasMovedBytes: true }))
            {
                if (standing.Contains(used))
                    transcript.Gaps.Add(Gap.UnknownBacklog, thread);
                if (_files.Sockets.HasFailed)
                    transcript.Gaps.Add(Gap.UndiagnosedSocket, thread);
            }
        }
    }
}
