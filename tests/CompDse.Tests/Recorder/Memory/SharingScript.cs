using CompDse.Recorder;
using CompDse.Traces;
using CompDse.Traces.Following;

namespace CompDse.Tests;

/// <summary>
/// Makes the recording of one process from what each of its threads does. Each thread has a core of its own at 1 GHz,
/// and a clock of its own in milliseconds. The first thread starts the others at 0.
/// </summary>
internal sealed class SharingScript : IDisposable
{
    public const long Guard = 0x1000;
    public const long Filled = 0x2000;
    public const long Emptied = 0x3000;
    public const long Counter = 0x4000;

    private const int FirstId = 100;
    private const int Cores = 8;
    private const int Priority = 120;
    private const int Runnable = 0;
    private const int Sleeping = 1;
    private const int Dead = 0x20;

    private readonly List<(long Time, Action Event)> _events = [];
    private readonly List<ScriptedThread> _threads = [];
    private readonly Scratch _files = new();
    private readonly Transcript _transcript;
    private readonly Machine _machine = new()
    {
        ShowsSockets = true,
        Cores = Enumerable.Range(0, Cores).ToHashSet(),
        Hertz = Enumerable.Range(0, Cores).ToDictionary(core => core, _ => 1_000_000_000L),
    };

    public SharingScript()
    {
        _transcript = new(_machine);
        Log.CompleteUntil = long.MaxValue;
        First = Start("main");
    }

    public ScriptedThread First { get; }

    public SyncLog Log => _transcript.Sync;

    /// <summary>The recorder's warnings, as the last derivation repeated them.</summary>
    public List<string> Warnings { get; private set; } = [];

    public ScriptedThread Start(string name)
    {
        var thread = new ScriptedThread(this, name, core: _threads.Count);
        _threads.Add(thread);
        return thread;
    }

    /// <summary>Ends each thread at its own time, and derives the model.</summary>
    /// <param name="sharing">A text to put in place of the recorded sharing.json.</param>
    public Design Derive(string? sharing = null)
    {
        _threads.ForEach(thread => thread.Leave(Dead));
        foreach (var (_, happen) in _events.OrderBy(entry => entry.Time))
            happen();

        var host = new RecordedHost(_transcript, _machine, "main", new(ExitCode: 0), lostEvents: 0);
        OutputFolder.Replace(_files["traces/normal/main"], "recording", host.Files());
        if (sharing is not null)
            _files.Write("traces/normal/main/sharing.json", sharing);

        var findings = new Findings();
        ModelDerivation.Derive(_files["traces"], findings).Save(_files["model"]);
        var ofRecorder = findings.Warnings.Where(warning => warning.Code == ErrorCode.Recording);
        Warnings = [.. ofRecorder.Select(warning => warning.Message)];
        return Model.Load(_files["model"]).AsTraced;
    }

    public void Dispose() => _files.Dispose();

    internal sealed class ScriptedThread
    {
        private readonly SharingScript _script;
        private readonly string _name;
        private readonly int _core;
        private long _now;

        public ScriptedThread(SharingScript script, string name, int core)
        {
            _script = script;
            _name = name;
            _core = core;
            if (core == 0)
            {
                Add(context =>
                    Transcript.OnCallReturn(context, SystemCalls.Named("execve"), result: 0, stack: default)
                );

                // The first thread starts the others, a nanosecond apart, before it does anything else.
                _now = Cores;
                return;
            }

            Add(context => Transcript.OnClone(context with { Core = 0, Thread = FirstId }, Id, CloneFlags.IsThread));
            Add(context => Transcript.Sync.OnThreadStart(Id, context.Time, Handle + 8));
        }

        private int Id => FirstId + _core;

        private long Handle => 0x100000 * _core;

        private Transcript Transcript => _script._transcript;

        public ScriptedThread Work(double milliseconds)
        {
            _now += (long)(milliseconds * 1e6);
            return this;
        }

        public ScriptedThread AwaitCore(double until)
        {
            Leave(Runnable);
            _now = (long)(until * 1e6);
            return Add(_ => { });
        }

        public ScriptedThread Call(SyncOperation operation, long target, int site = 0, int count = 0) =>
            Add(context => Transcript.Sync.OnCall(Id, new(context.Time, operation, target, new(site, 0), count)));

        /// <summary>Locks the mutex at a place in the code, perhaps signals a condition, and unlocks it.</summary>
        public ScriptedThread Section(int site, long? signals = null) =>
            Call(SyncOperation.Lock, Guard, site).Unlock(signals);

        public ScriptedThread Unlock(long? signals = null)
        {
            if (signals is { } condition)
                Call(SyncOperation.Signal, condition);
            return Call(SyncOperation.Unlock, Guard);
        }

        /// <summary>Locks the mutex, and waits for a condition until another thread signals it.</summary>
        public ScriptedThread Await(int site, long condition, ScriptedThread waker, double until) =>
            Call(SyncOperation.Lock, Guard, site)
                .Call(SyncOperation.AwaitSignal, condition)
                .Sleep(condition, waker, until);

        /// <summary>Sleeps on a futex, and goes on a microsecond after the wake-up.</summary>
        public ScriptedThread Sleep(long address, ScriptedThread waker, double until)
        {
            var futex = SystemCalls.Named("futex");
            var arguments = default(Arguments);
            arguments[0] = address;
            Add(context => Transcript.OnCallEntry(context, futex, arguments));
            Leave(Sleeping);
            _now = (long)(until * 1e6);
            _script._events.Add((_now, Wake(new(_now, waker._core, waker.Id))));
            _now += 1000;
            return Add(context => Transcript.OnCallReturn(context, futex, result: 0, stack: default));

            Action Wake(EventContext context) => () => Transcript.OnWakeUp(context, Id);
        }

        public ScriptedThread Join(ScriptedThread other) => Call(SyncOperation.Join, other.Handle);

        public ScriptedThread Repeat(int times, Action<ScriptedThread> step)
        {
            for (var round = 0; round < times; round++)
                step(this);
            return this;
        }

        public void Leave(int state) =>
            Add(context => Transcript.OnSwitch(context, ThreadName.Of(_name), Priority, state, next: 0));

        // Each event takes a nanosecond, which keeps the events of a thread in order.
        private ScriptedThread Add(Action<EventContext> happen)
        {
            var context = new EventContext(_now + _core, _core, Id);
            _now++;
            _script._events.Add((context.Time, Happen));
            return this;

            void Happen()
            {
                Transcript.OnAnyEvent(context);
                happen(context);
            }
        }
    }
}
