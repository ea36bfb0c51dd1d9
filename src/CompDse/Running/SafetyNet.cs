using System.Diagnostics;

namespace CompDse;

/// <summary>
/// The checkpoint of a run that asked for none. It is begun only once the run has proved long, so a short one writes
/// nothing. If it cannot be written the run goes on without it, since stopping would lose more.
/// </summary>
internal sealed class SafetyNet : ISavedWork, IDisposable
{
    private static readonly TimeSpan Short = TimeSpan.FromSeconds(1);

    private readonly Lock _turn = new();
    private readonly IJob _job;
    private readonly Action<Problem> _warn;
    private readonly long _began;
    private readonly List<(string Point, string Values)> _unsaved = [];
    private bool _hasFailed;

    /// <param name="job">What is run.</param>
    /// <param name="began">The time stamp of the whole run's start.</param>
    /// <param name="warn">Told if saving fails.</param>
    public SafetyNet(IJob job, long began, Action<Problem> warn)
    {
        _job = job;
        _began = began;
        _warn = warn;
        Try(() =>
            Checkpoint = CheckpointFolder.Usual.HasAnyOf(job) && File.Exists(Path) ? Checkpoint.Open(Path) : null
        );
    }

    public Checkpoint? Checkpoint { get; private set; }

    public TimeSpan Spent => Checkpoint?.Spent ?? default;

    public bool IsFinished => false;

    private string Path => CheckpointFolder.Usual.PathOf(_job, Shard.Whole);

    public string? Find(string point) => Checkpoint?.Find(point);

    public void Add(string point, string values)
    {
        lock (_turn)
        {
            if (_hasFailed)
                return;
            _unsaved.Add((point, values));
            if (Checkpoint is not null || Stopwatch.GetElapsedTime(_began) > Short)
                Try(Save);
        }
    }

    public void Dispose() => Checkpoint?.Dispose();

    private void Save()
    {
        Checkpoint ??= Checkpoint.Open(Path);
        foreach (var (point, values) in _unsaved)
            Checkpoint.Add(point, values);
        _unsaved.Clear();
    }

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception e) when (Failure.AsProblem(e) is not null)
        {
            _hasFailed = true;
            _warn(
                new(
                    ErrorCode.Checkpoint,
                    "this run cannot save its progress here: the folder is read-only or full, or a like run is using it. It goes on; --checkpoint names another.",
                    new(CheckpointFolder.Usual.Path)
                )
            );
        }
    }
}
