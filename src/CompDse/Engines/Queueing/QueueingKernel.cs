namespace CompDse;

/// <summary>
/// The event loop of a queueing network. A job is ready to take its next step, waits in a station's queue, waits for
/// its threads, or waits for the event that ends its time at a source or a centre. The clock advances only when no job
/// is ready. Jobs, nodes and stations are known by their indices, and times are in picoseconds.
/// </summary>
internal sealed class QueueingKernel(StepGraph graph, StationState[] stations, QueueingMonitor monitor)
{
    private const int NoParent = -1;

    private readonly GraphNode[] _nodes = [.. graph.Nodes];

    /// <summary>
    /// Each node has a stream of its own, so that designs which differ in a few values draw the same random numbers.
    /// </summary>
    private readonly RandomStream[] _randomStreams = new RandomStream[graph.Nodes.Count];

    private readonly Pool<Job> _jobs = new();
    private readonly Queue<int> _readyJobs = [];
    private EventQueue _events = new([]);

    /// <summary>
    /// The number of events scheduled so far, shifted to the upper bits as <see cref="Moment"/> needs it.
    /// </summary>
    private ulong _sequenceNumber;

    private long _now;
    private long _stepsTaken;
    private long _jobsInNetwork;

    /// <summary>Runs the network from an empty state until the monitor has seen enough jobs end.</summary>
    /// <returns>The time at which the run ended.</returns>
    public long Run(ulong seed)
    {
        Reset(seed);
        while (!monitor.IsFinished)
        {
            if (_readyJobs.TryDequeue(out var job))
                TakeStep(job);
            else
                HandleNextEvent();
        }

        return _now;
    }

    /// <summary>Chooses the alternative of a branch that a random number between zero and one falls on.</summary>
    private static int ChooseAlternative(ReadOnlySpan<double> probabilities, double randomNumber)
    {
        // Whatever rounding leaves over goes to the last alternative that can happen.
        var lastPossible = probabilities.LastIndexOfAnyExcept(0);
        var remainder = randomNumber;
        for (var alternative = 0; alternative < lastPossible; alternative++)
        {
            remainder -= probabilities[alternative];
            if (remainder <= 0)
                return alternative;
        }

        return lastPossible;
    }

    private void Reset(ulong seed)
    {
        var seeds = new RandomStream(seed);
        for (var node = 0; node < _randomStreams.Length; node++)
            _randomStreams[node] = new RandomStream(seeds.NextBits());

        _now = 0;
        _stepsTaken = 0;
        _sequenceNumber = 0;
        _jobsInNetwork = 0;
        _jobs.Clear();
        _events.Clear();
        _readyJobs.Clear();
        foreach (var station in stations)
            station.Reset();
        monitor.Reset();

        foreach (var source in graph.Sources)
        {
            var population = _nodes[source].Step.Count;
            for (var count = 0; count < population; count++)
                ScheduleArrival(source);
        }
    }

    /// <summary>Advances the clock to the next event, at which a job leaves a source or a centre.</summary>
    private void HandleNextEvent()
    {
        if (_events.First.Time == Picoseconds.Never)
            throw Deadlock();

        var moment = _events.TakeFirst();
        _now = moment.Time;

        var job = moment.Subject;
        var nodeIndex = _jobs[job].Node;
        var node = _nodes[nodeIndex];
        if (node.Kind == StepKind.Source)
        {
            _jobs[job].StartTime = _now;
            if (graph.Classes[node.Class].Source == JobSource.Open)
            {
                monitor.CountOpenArrival();
                ScheduleArrival(nodeIndex);
            }
        }
        else
        {
            var centre = stations[node.Subject];
            centre.Release(tokens: 1, _now);
            BeginServices(centre);
        }

        MoveOn(job);
    }

    /// <summary>Does the step of the node that a ready job is at.</summary>
    private void TakeStep(int job)
    {
        _stepsTaken++;
        if (_stepsTaken > Limits.StepsInARun)
            throw QueueingProblems.TooManySteps();

        var nodeIndex = _jobs[job].Node;
        var node = _nodes[nodeIndex];
        switch (node.Kind)
        {
            case StepKind.Visit:
                VisitCentre(job, node);
                break;
            case StepKind.Allocate:
                AllocateTokens(job, node);
                break;
            case StepKind.Release:
                ReleaseTokens(job, node);
                break;
            case StepKind.Branch:
                var randomNumber = _randomStreams[nodeIndex].Next();
                MoveOn(job, ChooseAlternative(node.Step.Probabilities.AsSpan(), randomNumber));
                break;
            case StepKind.Fork or StepKind.Repeat:
                StartThreads(job, node);
                break;
            case StepKind.Start:
                MoveOn(job);
                _readyJobs.Enqueue(AddJob(node.Targets[GraphNode.FirstBodySlot], NoParent));
                break;
            case StepKind.Return:
                EndBody(job, _nodes[node.Owner]);
                break;
            case StepKind.Sink:
                EndJob(job, node.Class);
                break;
            default:
                MoveOn(job);
                break;
        }
    }

    private void VisitCentre(int job, GraphNode node)
    {
        var centre = stations[node.Subject];
        centre.Enqueue(job, tokens: 1, _now);
        BeginServices(centre);
    }

    private void AllocateTokens(int job, GraphNode node)
    {
        var pool = stations[node.Subject];
        pool.Enqueue(job, node.Step.Count, _now);
        GrantTokens(pool);
    }

    private void ReleaseTokens(int job, GraphNode node)
    {
        var pool = stations[node.Subject];
        pool.Release(node.Step.Count, _now);
        MoveOn(job);
        GrantTokens(pool);
    }

    /// <summary>Begins to serve as many waiting jobs as the centre has free servers.</summary>
    private void BeginServices(StationState centre)
    {
        while (centre.TryAdmit(_now, out var job))
            ScheduleDeparture(job);
    }

    /// <summary>Lets as many waiting jobs continue as the pool has tokens for.</summary>
    private void GrantTokens(StationState pool)
    {
        while (pool.TryAdmit(_now, out var job))
            MoveOn(job);
    }

    /// <summary>Starts a thread for each branch of a fork, or one thread for all rounds of a repetition.</summary>
    private void StartThreads(int parent, GraphNode node)
    {
        var firstNodes = node.Targets.AsSpan(GraphNode.FirstBodySlot);
        _jobs[parent].BodiesLeft = node.Kind == StepKind.Fork ? firstNodes.Length : node.Step.Count;
        foreach (var firstNode in firstNodes)
            _readyJobs.Enqueue(AddJob(firstNode, parent));
    }

    /// <summary>Ends a branch of a fork or a round of a repetition. After the last one, the parent continues.</summary>
    private void EndBody(int thread, GraphNode owner)
    {
        var parent = _jobs[thread].Parent;
        var bodiesLeft = _jobs[parent].BodiesLeft - 1;
        _jobs[parent].BodiesLeft = bodiesLeft;

        if (bodiesLeft > 0 && owner.Kind == StepKind.Repeat)
        {
            _jobs[thread].Node = owner.Targets[GraphNode.FirstBodySlot];
            _readyJobs.Enqueue(thread);
            return;
        }

        RemoveJob(thread);
        if (bodiesLeft == 0)
            MoveOn(parent);
    }

    private void EndJob(int job, int jobClass)
    {
        var source = graph.Classes[jobClass].Source;
        monitor.CountEnd(jobClass, source, _jobs[job].StartTime, _now);
        RemoveJob(job);

        if (source == JobSource.Closed)
            ScheduleArrival(graph.Sources[jobClass]);
    }

    /// <summary>Moves a job to one of its node's targets, and makes it ready.</summary>
    private void MoveOn(int job, int slot = GraphNode.NextSlot)
    {
        ref var state = ref _jobs[job];
        state.Node = _nodes[state.Node].Targets[slot];
        _readyJobs.Enqueue(job);
    }

    /// <summary>Puts a new job at a source, where it waits out the time between arrivals or the think time.</summary>
    private void ScheduleArrival(int source) => ScheduleDeparture(AddJob(source, NoParent));

    /// <summary>Draws the time that a job spends at its source or centre, and schedules the end of that time.</summary>
    private void ScheduleDeparture(int job)
    {
        var node = _jobs[job].Node;
        var duration = _nodes[node].Step.Time!.Draw(ref _randomStreams[node]);
        if (duration >= Picoseconds.Never - _now)
            throw QueueingProblems.TimeOverflow();

        _sequenceNumber += 1UL << Moment.SubjectBits;
        _events.MakeRoom();
        _events.Add(new Moment(_now + duration, _sequenceNumber | (uint)job));
    }

    private int AddJob(int node, int parent)
    {
        _jobsInNetwork++;
        if (_jobsInNetwork > Limits.JobsInANetwork)
            throw QueueingProblems.TooManyJobs(stations);

        var job = new Job
        {
            Node = node,
            Parent = parent,
            StartTime = _now,
        };
        return _jobs.Add(job);
    }

    private void RemoveJob(int job)
    {
        _jobs.Take(job);
        _jobsInNetwork--;
    }

    private CompDseException Deadlock() => QueueingProblems.Deadlock(_now, stations, ClassOf);

    private JobClass ClassOf(int job)
    {
        var node = _nodes[_jobs[job].Node];
        return graph.Classes[node.Class];
    }

    /// <summary>
    /// A job, or one of its threads. A thread runs a branch of a fork or the rounds of a repetition while its parent
    /// waits.
    /// </summary>
    private struct Job
    {
        /// <summary>The node that the job is at.</summary>
        public int Node;

        /// <summary>The job that waits for this thread, or <see cref="NoParent"/>.</summary>
        public int Parent;

        /// <summary>The time from which the job's response time counts.</summary>
        public long StartTime;

        /// <summary>The number of the branches or rounds that the job still waits for.</summary>
        public long BodiesLeft;
    }
}
