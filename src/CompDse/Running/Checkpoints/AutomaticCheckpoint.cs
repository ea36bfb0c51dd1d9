using System.Diagnostics;

namespace CompDse;

/// <summary>
/// The checkpoint of a run that asked for none. Its file is created only once the run has proved long, so a short run
/// writes nothing. If the file cannot be written, the run goes on without it, since stopping would lose more.
/// </summary>
internal sealed class AutomaticCheckpoint : ISavedWork, IDisposable
{
    private static readonly TimeSpan LongestUnsavedRun = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly IJob _job;
    private readonly Action<Problem> _warn;
    private readonly long _startTimestamp;
    private readonly List<(string Point, string Values)> _unsaved = [];
    private bool _hasFailed;

    /// <param name="job">What is run.</param>
    /// <param name="startTimestamp">The <see cref="Stopwatch"/> time stamp of the whole run's start.</param>
    /// <param name="warn">Gets a warning if saving fails.</param>
    public AutomaticCheckpoint(IJob job, long startTimestamp, Action<Problem> warn)
    {
        _job = job;
        _startTimestamp = startTimestamp;
        _warn = warn;
        RunOrWarn(OpenEarlierCheckpoint);
    }

    /// <summary>The checkpoint, or null as long as there is no file.</summary>
    public Checkpoint? Checkpoint { get; private set; }

    public TimeSpan Spent => Checkpoint?.Spent ?? TimeSpan.Zero;

    public bool IsFinished => false;

    private string Path => CheckpointFolder.Default.PathOf(_job, Shard.Whole);

    public string? Find(string point) => Checkpoint?.Find(point);

    public void Add(string point, string values)
    {
        lock (_lock)
        {
            if (_hasFailed)
                return;

            _unsaved.Add((point, values));
            if (Checkpoint is not null || Stopwatch.GetElapsedTime(_startTimestamp) > LongestUnsavedRun)
                RunOrWarn(Save);
        }
    }

    public void Dispose() => Checkpoint?.Dispose();

    private void OpenEarlierCheckpoint()
    {
        // HasAnyOf comes first because the path needs the job's fingerprint, which takes time to compute.
        if (CheckpointFolder.Default.HasAnyOf(_job) && File.Exists(Path))
            Checkpoint = Checkpoint.Open(Path);
    }

    private void Save()
    {
        Checkpoint ??= Checkpoint.Open(Path);
        foreach (var (point, values) in _unsaved)
            Checkpoint.Add(point, values);
        _unsaved.Clear();
    }

    /// <summary>Runs an action on the checkpoint's file. If the action fails, this warns and stops saving.</summary>
    private void RunOrWarn(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (Failure.AsProblem(error) is not null)
        {
            const string Message =
                "this run cannot save its progress here: the folder is read-only or full, or a like run is using it. "
                + "It goes on; --checkpoint names another.";
            _hasFailed = true;
            _warn(new Problem(ErrorCode.Checkpoint, Message, new Location(CheckpointFolder.Default.Path)));
        }
    }
}
