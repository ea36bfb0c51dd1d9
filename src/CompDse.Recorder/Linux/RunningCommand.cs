using System.Runtime.InteropServices;
using System.Text;

namespace CompDse.Recorder;

/// <summary>
/// The recorded command, started as a shell would start it. .NET's own way would look for the program beside the tool
/// first, and leave SIGPIPE ignored, under which <c>yes | head</c> fails.
/// </summary>
internal sealed class RunningCommand(IReadOnlyList<string> command, Machine machine, StopRequests requests)
    : IRecordedPrograms
{
    // These are the numbers of SIGKILL and SIGPIPE.
    private const int Kill = 9;
    private const int BrokenPipe = 13;

    /// <summary>A shell reports the end by a signal as this number plus the signal's.</summary>
    private const int SignalExitBase = 128;

    /// <summary>
    /// The mask of signals 32 and 33, which the C library keeps for itself and which posix_spawn would leave ignored.
    /// </summary>
    private const long SignalsOfTheCLibrary = 3L << 31;

    // These numbers of 64-bit words are enough for the C structs that the calls fill.
    private const int SpawnAttributeWords = 128;
    private const int SignalSetWords = 16;
    private const int SignalInfoWords = 16;
    private const int UsageWords = 18;

    /// <summary>How long a command may take to end once its duration is over.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource<CommandEnd> _ended = new();
    private int _processId;
    private bool _isOverdue;

    public IReadOnlySet<int> Cores => machine.Cores;

    public string NoEventMessage =>
        $"the kernel gave no event of '{command[0]}'. If it is a set-user-id program, record as root.";

    /// <summary>The command inherits the trace points that the session has opened on the calling thread.</summary>
    public void Start(PerfSession session, List<Subscription> subscriptions)
    {
        const short SetsDefaultSignals = 4;
        Span<long> signalsToReset = stackalloc long[SignalSetWords];
        signalsToReset[0] = (1L << (BrokenPipe - 1)) | SignalsOfTheCLibrary;

        Span<long> attributes = stackalloc long[SpawnAttributeWords];
        _ = Libc.InitialiseSpawn(attributes);
        _ = Libc.SetSpawnFlags(attributes, SetsDefaultSignals);
        _ = Libc.SetDefaultSignals(attributes, signalsToReset);

        var words = BytesAsTyped(command).Select(AllocateCString).ToArray();
        requests.NoteRecordingBegins();
        var error = Libc.Spawn(out _processId, words[0], actions: 0, attributes, [.. words, 0], Libc.Environment);
        Array.ForEach(words, Marshal.FreeHGlobal);
        if (error != 0)
        {
            throw new CompDseException(
                ErrorCode.Recording,
                $"'{command[0]}' cannot be started: {Marshal.GetPInvokeErrorMessage(error)}. {RemedyFor(error, command[0])}"
            );
        }

        new Thread(() => _ended.TrySetResult(Reap())) { IsBackground = true }.Start();
    }

    /// <summary>The first request to stop is passed on to the command. A second ends the wait for it.</summary>
    public CommandEnd WaitForEnd(TimeSpan? duration)
    {
        _isOverdue = Task.WaitAny([_ended.Task, requests.First], duration ?? Timeout.InfiniteTimeSpan) < 0;
        if (_isOverdue)
            return new(ExitCode: 0) { IsCut = true };

        if (!_ended.Task.IsCompleted)
        {
            PassOn(requests.First.Result);
            Task.WaitAny(_ended.Task, requests.Second);
        }

        var end = _ended.Task.IsCompleted ? _ended.Task.Result : new(SignalExitBase + requests.Second.Result);
        return end with { WasInterrupted = requests.First.IsCompleted };
    }

    public void Release()
    {
        if (!_isOverdue)
            return;

        SignalAll(StopRequests.Terminate);
        if (!_ended.Task.Wait(Grace))
            SignalAll(Kill);
    }

    public void Transcribe(Transcript transcript, EventDecoder decoder, RecordedEvents events)
    {
        transcript.CommandId = _processId;
        events.Visit(decoder.DecodeCurrent);
        CutStream.CompleteAll(transcript, samplesByStream: []);
    }

    private static string RemedyFor(int error, string program)
    {
        if (error != Libc.NoSuchFile)
            return "Check that it is an executable program, or a script that begins with #!.";
        if (program.Contains(' '))
            return "For a pipeline or a line of shell, write: -- sh -c 'LINE'";
        return "Check its name and the PATH, which sudo resets.";
    }

    // .NET has replaced the bytes that are not UTF-8, as in a file name of another encoding. The kernel still has them,
    // and the command is the end of this process's command line.
    private static IEnumerable<byte[]> BytesAsTyped(IReadOnlyList<string> command)
    {
        const string Replacement = "\uFFFD";

        // Latin-1 has a character for every byte, so no byte is lost on the way.
        var commandLine = Encoding.Latin1.GetString(File.ReadAllBytes("/proc/self/cmdline"));
        var typedWords = commandLine.Split('\0')[..^1];
        var firstOfCommand = typedWords.Length - command.Count;
        foreach (var (index, word) in command.Index())
        {
            var typed = Encoding.Latin1.GetBytes(typedWords.ElementAtOrDefault(firstOfCommand + index) ?? "");
            var isSameWord = Encoding.UTF8.GetString(typed).Replace(Replacement, "") == word.Replace(Replacement, "");
            yield return word.Contains(Replacement) && isSameWord ? typed : Encoding.UTF8.GetBytes(word);
        }
    }

    private static nint AllocateCString(byte[] bytes)
    {
        byte[] terminated = [.. bytes, 0];
        var text = Marshal.AllocHGlobal(terminated.Length);
        Marshal.Copy(terminated, 0, text, terminated.Length);
        return text;
    }

    // A wait status has the ending signal in its lowest seven bits, and the exit code in its second byte.
    private static int ExitCodeOf(int waitStatus)
    {
        var signal = waitStatus & 0x7f;
        return signal != 0 ? SignalExitBase + signal : waitStatus >> 8;
    }

    private CommandEnd Reap()
    {
        WaitWithoutReaping();
        var cores = ProcessInfo.AllowedCores($"{_processId}", machine.OnlineCores);

        Span<long> usage = stackalloc long[UsageWords];
        var isReaped = Libc.Wait(_processId, out var status, options: 0, usage) == _processId;

        // A struct rusage begins with the seconds and microseconds in user space, and then those in the kernel.
        var microseconds = (1_000_000 * (usage[0] + usage[2])) + usage[1] + usage[3];
        return new(ExitCodeOf(status), isReaped ? 1000 * microseconds : null, cores);
    }

    // This wait leaves the process in /proc, where its cores can still be read.
    private void WaitWithoutReaping()
    {
        const int ByProcessId = 1;
        const int Exited = 4;
        const int LeavesItWaitable = 0x01000000;
        Span<long> signalInfo = stackalloc long[SignalInfoWords];
        while (true)
        {
            var result = Libc.WaitFor(ByProcessId, _processId, signalInfo, Exited | LeavesItWaitable);
            if (result >= 0 || Libc.Error != Libc.Interrupted)
                return;
        }
    }

    private void PassOn(int signal)
    {
        // The terminal has sent these signals to the command already.
        if (signal is StopRequests.Interrupt or StopRequests.Quit && ProcessInfo.IsInForeground())
            return;

        SignalAll(signal);
    }

    private void SignalAll(int signal)
    {
        foreach (var process in ProcessInfo.WithDescendants([_processId]).ToList())
            _ = Libc.Kill(process, signal);
    }
}
