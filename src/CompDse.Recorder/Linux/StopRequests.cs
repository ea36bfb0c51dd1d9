using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// The signals by which a user asks the recorder to stop. Once a recording has begun, they end that recording and not
/// the recorder, which still has to write the traces.
/// </summary>
internal sealed class StopRequests : IDisposable
{
    // These are the numbers of SIGHUP, SIGINT, SIGQUIT and SIGTERM.
    public const int Hangup = 1;
    public const int Interrupt = 2;
    public const int Quit = 3;
    public const int Terminate = 15;

    /// <summary>
    /// Signals that come closer together than this are one request, as from <c>timeout</c> or through <c>sudo</c>.
    /// </summary>
    private const long OneRequestMilliseconds = 200;

    private readonly TaskCompletionSource<int> _first = new();
    private readonly TaskCompletionSource<int> _second = new();
    private readonly List<PosixSignalRegistration> _registrations;
    private long _firstTime;
    private volatile bool _hasRecordingBegun;

    public StopRequests() =>
        _registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, context => OnSignal(context, Interrupt)),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, context => OnSignal(context, Quit)),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => OnSignal(context, Terminate)),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, context => OnSignal(context, Hangup)),
        ];

    /// <summary>Completes with the signal of the first request.</summary>
    public Task<int> First => _first.Task;

    public Task<int> Second => _second.Task;

    public void NoteRecordingBegins() => _hasRecordingBegun = true;

    public void Dispose() => _registrations.ForEach(registration => registration.Dispose());

    private void OnSignal(PosixSignalContext context, int signal)
    {
        context.Cancel = _hasRecordingBegun;
        var now = Environment.TickCount64;
        var firstTime = Interlocked.CompareExchange(ref _firstTime, now, comparand: 0);
        if (firstTime == 0)
            _first.SetResult(signal);
        else if (now - firstTime > OneRequestMilliseconds)
            _second.TrySetResult(signal);
    }
}
