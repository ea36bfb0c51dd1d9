namespace CompDse;

/// <summary>
/// Simulates a queueing network, one replication after another. Its twin is <c>templates/queueing</c>.
/// </summary>
internal sealed class QueueingEngine(StepGraph graph, RunSettings settings)
{
    private const int None = -1;

    private readonly GraphNode[] _nodes = [.. graph.Nodes];
    private readonly StationState[] _stations = [.. graph.Stations.Select(station => new StationState(station))];
    private readonly (long Count, double Time)[] _ended = new (long, double)[graph.Classes.Count];
    private readonly bool _terminates = graph.Terminates;

    /// <summary>Each step has its own, so that designs which differ in a few values see the same luck.</summary>
    private readonly RandomStream[] _chances = new RandomStream[graph.Nodes.Count];
    private readonly Pool<Job> _jobs = new();
    private readonly Queue<int> _ready = [];
    private EventQueue _events = new([]);
    private long _now,
        _since,
        _steps,
        _left,
        _alive,
        _arrived;
    private ulong _serial;

    /// <summary>
    /// Set once a replication has ended with so many open jobs inside that their number cannot be steady.
    /// </summary>
    public Problem? Instability { get; private set; }

    /// <returns>The figures that <see cref="StepGraph.FigureOf"/> numbers.</returns>
    public double[] Run(int replication)
    {
        Reset(replication);
        while (_left > 0)
        {
            if (_ready.TryDequeue(out var job))
                Advance(job);
            else
                Resume(_events.First.Time != Picoseconds.Never ? _events.TakeFirst() : throw Deadlock());
        }

        if (!_terminates && _now == _since)
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                "the jobs take no time, so they have no throughput. Give a step or the class some."
            );
        }
        if (!_terminates && _arrived > 500 + (settings.Jobs / 50))
            Instability = new(ErrorCode.Overload, WhyUnsteady());

        var span = (double)Math.Max(1, _now - _since);
        return
        [
            (_now - _since) / 1e12,
            .. _stations.SelectMany(station => station.Figures(_now, span)),
            .. _ended.SelectMany(ended => new[] { ended.Time / ended.Count / 1e12, ended.Count / (span / 1e12) }),
        ];
    }

    private void Reset(int replication)
    {
        var seeds = new RandomStream(((ulong)(uint)settings.Seed << 32) | (uint)replication);
        for (var at = 0; at < _chances.Length; at++)
            _chances[at] = new(seeds.NextBits());
        _now = 0;
        _steps = 0;
        _serial = 0;
        _alive = 0;
        _arrived = 0;
        _left = _terminates
            ? graph.Classes.Count(jobs => jobs.Source == JobSource.Once)
            : settings.WarmUp(graph) + (long)settings.Jobs;
        _jobs.Clear();
        _events.Clear();
        _ready.Clear();
        Array.ForEach(_stations, station => station.Reset());
        BeginMeasuring();
        foreach (var source in graph.Sources)
        {
            for (var count = 0; count < _nodes[source].Step.Count; count++)
                Plan(source);
        }
    }

    private void BeginMeasuring()
    {
        _since = _now;
        Array.Clear(_ended);
        foreach (var station in _stations)
            station.BeginMeasuring(_now);
    }

    private void Plan(int source) => Wait(NewJob(source, None));

    private int NewJob(int node, int parent) =>
        ++_alive <= Limits.JobsInANetwork
            ? _jobs.Add(
                new()
                {
                    Node = node,
                    Parent = parent,
                    Began = _now,
                }
            )
            : throw new CompDseException(
                ErrorCode.Overload,
                $"the network is unstable: more than {Limits.JobsInANetwork} jobs are in it, "
                    + $"most at '{_stations.MaxBy(station => station.Waiting.Count)?.Station}'. "
                    + "Lower the rates, or add servers or tokens."
            );

    private void Wait(int job)
    {
        var node = _jobs[job].Node;
        var time = _nodes[node].Step.Time!.Draw(ref _chances[node]);
        if (time >= Picoseconds.Never - _now)
        {
            throw new CompDseException(
                ErrorCode.TimeOverflow,
                "a run would take more than 106 days. Check the units, or measure fewer jobs."
            );
        }

        _events.MakeRoom();
        _events.Add(new(_now + time, (_serial += 1UL << Moment.SubjectBits) | (uint)job));
    }

    private void Resume(Moment moment)
    {
        var job = moment.Subject;
        var at = _jobs[moment.Subject].Node;
        _now = moment.Time;
        if (_nodes[at].Kind == StepKind.Source)
        {
            _jobs[job].Began = _now;
            if (graph.Classes[_nodes[at].Class].Source == JobSource.Open)
            {
                _arrived++;
                Plan(at);
            }
        }
        else
        {
            var centre = _stations[_nodes[at].Subject];
            centre.Take(-1, _now);
            while (centre.TryAdmit(_now, out var next))
                Wait(next);
        }

        GoOn(job);
    }

    private void GoOn(int job, int slot = 0)
    {
        _jobs[job].Node = _nodes[_jobs[job].Node].Targets[slot];
        _ready.Enqueue(job);
    }

    private void Advance(int job)
    {
        if (++_steps > Limits.StepsInARun)
        {
            throw new CompDseException(
                ErrorCode.Deadlock,
                $"a run has taken {Limits.StepsInARun} steps without ending. Look for a loop or a wait that never ends, or measure fewer jobs."
            );
        }

        var at = _jobs[job].Node;
        var node = _nodes[_jobs[job].Node];
        switch (node.Kind)
        {
            case StepKind.Visit or StepKind.Allocate or StepKind.Release:
                Use(job, node);
                break;
            case StepKind.Branch:
                GoOn(job, Choose(node.Step.Probabilities.AsSpan(), _chances[at].Next()));
                break;
            case StepKind.Fork or StepKind.Repeat:
                _jobs[job].Pending = node.Kind == StepKind.Fork ? node.Targets.Length - 1 : node.Step.Count;
                foreach (var first in node.Targets.AsSpan(1))
                    _ready.Enqueue(NewJob(first, job));
                break;
            case StepKind.Start:
                GoOn(job);
                _ready.Enqueue(NewJob(node.Targets[1], None));
                break;
            case StepKind.Return:
                Return(job, _nodes[node.Owner]);
                break;
            case StepKind.Sink:
                End(job, node.Class);
                break;
            default:
                GoOn(job);
                break;
        }
    }

    // What rounding leaves over goes to the last alternative that can happen.
    private static int Choose(ReadOnlySpan<double> probabilities, double luck)
    {
        var slot = 0;
        var last = probabilities.LastIndexOfAnyExcept(0);
        while (slot < last && (luck -= probabilities[slot]) > 0)
            slot++;
        return slot;
    }

    private void Use(int job, GraphNode node)
    {
        var station = _stations[node.Subject];
        if (node.Kind == StepKind.Release)
        {
            station.Take(-node.Step.Count, _now);
            GoOn(job);
        }
        else
        {
            station.Join(job, node.Step.Count, _now);
        }

        while (station.TryAdmit(_now, out var next))
        {
            if (node.Kind == StepKind.Visit)
                Wait(next);
            else
                GoOn(next);
        }
    }

    private void Return(int job, GraphNode owner)
    {
        var parent = _jobs[job].Parent;
        if (--_jobs[parent].Pending > 0 && owner.Kind == StepKind.Repeat)
        {
            _jobs[job].Node = owner.Targets[1];
            _ready.Enqueue(job);
            return;
        }

        _jobs.Take(job);
        _alive--;
        if (_jobs[parent].Pending == 0)
            GoOn(parent);
    }

    private void End(int job, int jobs)
    {
        var source = graph.Classes[jobs].Source;
        _ended[jobs] = (_ended[jobs].Count + 1, _ended[jobs].Time + (_now - _jobs.Take(job).Began));
        _alive = _alive - 1;
        _arrived = _arrived - (source == JobSource.Open ? 1 : 0);
        if (source == JobSource.Closed)
            Plan(graph.Sources[jobs]);
        if (
            (_terminates ? source == JobSource.Once : source != JobSource.None)
            && --_left == settings.Jobs
            && !_terminates
        )
        {
            BeginMeasuring();
        }
    }

    private string WhyUnsteady() =>
        _stations.MaxBy(station => station.Waiting.Count) is { } longest && longest.Waiting.Count > _arrived / 10
            ? $"the network is unstable: the queue at '{longest.Station}' keeps growing. Lower the rate or the times, or add servers or tokens."
            : $"a run is too short for a steady state, with {_arrived} jobs inside at its end. Measure at least {100 * _arrived} jobs.";

    private CompDseException Deadlock()
    {
        var waits = _stations.SelectMany(station =>
            station.Waiting.Select(waiting =>
                $"'{graph.Classes[_nodes[_jobs[waiting.Job].Node].Class]}' waits for '{station.Station}'"
            )
        );
        return new(
            ErrorCode.Deadlock,
            $"deadlock at {new Duration(_now)}: {string.Join(", ", waits.Distinct().Take(5))}. Send or release as often as is waited for."
        );
    }

    /// <summary>
    /// A job, or one of its threads, which runs a branch of a fork or a repetition while its parent waits.
    /// </summary>
    private struct Job
    {
        public int Node,
            Parent;
        public long Began;

        /// <summary>The branches or repetitions that have not ended.</summary>
        public long Pending;
    }
}
