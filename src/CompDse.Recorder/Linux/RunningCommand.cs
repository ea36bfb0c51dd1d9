using System.Runtime.InteropServices;
using System.Text;

namespace CompDse.Recorder;

/// <summary>How the command ended.</summary>
/// <param name="ExitCode">Its own, or 128 plus the signal that ended it or the wait for it.</param>
/// <param name="RunningTime">
/// The kernel's count in nanoseconds, with the descendants that were waited for. Null if the command goes on.
/// </param>
/// <param name="Cores">Those that its first thread was last allowed to use. Null if the command goes on.</param>
internal sealed record CommandEnd(int ExitCode, long? RunningTime = null, IReadOnlySet<int>? Cores = null);

/// <summary>
/// The recorded command, started as a shell would start it. .NET's own way would look for the program beside the tool
/// first, and leave SIGPIPE ignored, under which <c>yes | head</c> fails.
/// </summary>
internal sealed class RunningCommand : IDisposable
{
    private const int Hangup = 1,
        Interrupt = 2,
        Quit = 3,
        BrokenPipe = 13,
        Terminate = 15,
        Signalled = 128;

    /// <summary>Signals 32 and 33, which posix_spawn would leave ignored.</summary>
    private const long OwnOfTheCLibrary = 3L << 31;

    /// <summary>
    /// Signals that come closer together than this are one request, as from <c>timeout</c> or through <c>sudo</c>.
    /// </summary>
    private const long OneRequestMilliseconds = 200;

    private readonly TaskCompletionSource<CommandEnd> _ended = new();
    private readonly List<PosixSignalRegistration> _signals;
    private long _firstSignal;
    private int _process;

    /// <summary>
    /// From here on, a signal ends the command and not the recorder, which still has to write the traces.
    /// </summary>
    public RunningCommand() =>
        _signals = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Pass(context, Interrupt)),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, context => Pass(context, Quit)),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Pass(context, Terminate)),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, context => Pass(context, Hangup)),
        ];

    public int ProcessId => _process;

    public void Start(IReadOnlyList<string> command)
    {
        const short SetsDefaultSignals = 4;
        Span<long> attributes = stackalloc long[128],
            signals = stackalloc long[16];
        signals[0] = (1L << (BrokenPipe - 1)) | OwnOfTheCLibrary;
        _ =
            Libc.InitialiseSpawn(attributes)
            + Libc.SetSpawnFlags(attributes, SetsDefaultSignals)
            + Libc.SetDefaultSignals(attributes, signals);
        var words = AsTyped(command);
        var error = Libc.Spawn(out _process, words[0], 0, attributes, [.. words, 0], Libc.Environment);
        Array.ForEach(words, Marshal.FreeHGlobal);
        if (error != 0)
        {
            var remedy =
                error != Libc.NoSuchFile ? "Check that it is an executable program, or a script that begins with #!."
                : command[0].Contains(' ') ? "For a pipeline or a line of shell, write: -- sh -c 'LINE'"
                : "Check its name and the PATH, which sudo resets.";
            throw new CompDseException(
                ErrorCode.Recording,
                $"'{command[0]}' cannot be started: {Marshal.GetPInvokeErrorMessage(error)}. {remedy}"
            );
        }

        new Thread(() => _ended.TrySetResult(Reap())) { IsBackground = true }.Start();
    }

    public CommandEnd WaitForExit() => _ended.Task.Result;

    public void Dispose() => _signals.ForEach(signal => signal.Dispose());

    // .NET has replaced the bytes that are not UTF-8, as in a file name of another encoding. The kernel still has them.
    private static nint[] AsTyped(IReadOnlyList<string> command)
    {
        const string Lost = "\uFFFD";
        var typed = Encoding.Latin1.GetString(File.ReadAllBytes("/proc/self/cmdline")).Split('\0')[..^1];
        return
        [
            .. command.Select(
                (word, at) =>
                {
                    var original = Encoding.Latin1.GetBytes(
                        typed.ElementAtOrDefault(typed.Length - command.Count + at) ?? ""
                    );
                    var isOriginal =
                        word.Contains(Lost)
                        && Encoding.UTF8.GetString(original).Replace(Lost, "") == word.Replace(Lost, "");
                    byte[] bytes = [.. isOriginal ? original : Encoding.UTF8.GetBytes(word), 0];
                    var text = Marshal.AllocHGlobal(bytes.Length);
                    Marshal.Copy(bytes, 0, text, bytes.Length);
                    return text;
                }
            ),
        ];
    }

    // The first wait leaves the process in /proc, where its cores can still be read.
    private CommandEnd Reap()
    {
        const int ByProcessId = 1,
            Exited = 4,
            LeavesItWaitable = 0x01000000;
        Span<long> signalInfo = stackalloc long[16];
        while (
            Libc.WaitFor(ByProcessId, _process, signalInfo, Exited | LeavesItWaitable) < 0
            && Libc.Error == Libc.Interrupted
        )
        {
            continue;
        }

        var cores = Machine.CoresOf($"{_process}");
        Span<long> usage = stackalloc long[18];
        var isReaped = Libc.Wait(_process, out var status, options: 0, usage) == _process;
        var signal = status & 0x7f;
        var exitCode = signal != 0 ? Signalled + signal : status >> 8;

        // A struct rusage begins with the seconds and microseconds in user space, and then those in the kernel.
        var microseconds = (1_000_000 * (usage[0] + usage[2])) + usage[1] + usage[3];
        return new(exitCode, isReaped ? 1000 * microseconds : null, cores);
    }

    private void Pass(PosixSignalContext context, int signal)
    {
        var now = Environment.TickCount64;
        var first = Interlocked.CompareExchange(ref _firstSignal, now, 0);
        context.Cancel = _process != 0;
        if (first != 0 && now - first > OneRequestMilliseconds)
            _ended.TrySetResult(new(Signalled + signal));
        if (
            first != 0
            || _process == 0
            || _ended.Task.IsCompleted
            || (signal is Interrupt or Quit && Machine.IsInForeground)
        )
        {
            return;
        }

        foreach (var process in Machine.Family(_process).ToList())
            _ = Libc.Kill(process, signal);
    }
}
