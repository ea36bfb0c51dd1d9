namespace CompDse;

/// <summary>
/// Finds the response bounds of all tasks together. A task's response time is jitter for the tasks that it triggers,
/// and their jitter lengthens other responses. So all bounds start at zero, and rise in rounds until none changes.
/// </summary>
internal sealed class SystemAnalysis
{
    /// <summary>
    /// A bound that still rises after this many rounds, and one more for each task, is taken to rise without end.
    /// </summary>
    private const int MostRounds = 50;

    private readonly WorstTime[] _responses;
    private readonly long[] _responsesWithoutJitter;
    private bool _hasUsedResponses;

    private SystemAnalysis(Design design)
    {
        Design = design;
        Graph = design.TaskGraph;
        Processes = ProcessProfile.AllOf(design);
        Tasks = [.. Graph.Tasks.Select(node => Processes[node.Process]!.ProfileOf(node))];
        _responses = new WorstTime[Tasks.Length];
        _responsesWithoutJitter = new long[Tasks.Length];
        Arrivals = new(this);
        Network = new(this);
    }

    public Design Design { get; }

    public TaskGraph Graph { get; }

    /// <summary>The processes by their index, with null for those that are not in the mode.</summary>
    public ProcessProfile?[] Processes { get; }

    public TaskProfile[] Tasks { get; }

    public ArrivalAnalysis Arrivals { get; }

    public NetworkAnalysis Network { get; }

    public static SystemAnalysis Of(Design design)
    {
        var analysis = new SystemAnalysis(design);
        analysis.FindFixedPoint();
        return analysis;
    }

    /// <summary>A task's response bound, as far as the rounds have raised it.</summary>
    public WorstTime ResponseOf(TaskProfile task)
    {
        _hasUsedResponses = true;
        return _responses[task.Node.Index];
    }

    /// <summary>
    /// The response bound that a task would have if its own releases had no jitter. A job that waits behind its
    /// predecessor is one that came early, so the ends of jobs have only this much more jitter than their releases.
    /// </summary>
    public long ResponseWithoutJitterOf(TaskProfile task) => _responsesWithoutJitter[task.Node.Index];

    /// <summary>Whether a task that has a response bound can skip a release.</summary>
    public bool MaySkipReleases(TaskProfile task)
    {
        if (!task.Settings.CanSkipReleases)
            return false;

        // A job whose work ends at the instant of a release has ended by then. One that ends without work may not have.
        var window = Saturating.Add(ResponseOf(task).Time, task.MayEndWithoutWork ? 1 : 0);
        var limit = task.Settings.SkipsWhileWaiting ? 1 : task.Settings.ActivationLimit;
        return Arrivals.ReleasesOf(task).CountIn(window) > limit;
    }

    private void FindFixedPoint()
    {
        var round = 0;
        var isSettled = false;
        while (!isSettled)
        {
            round++;
            var givesUp = round > MostRounds + Tasks.Length;
            Arrivals.Forget();
            var hasRisen = Network.RaiseQueueDelays(givesUp);
            foreach (var task in Tasks)
                hasRisen |= RaiseResponse(task, givesUp);
            isSettled = !hasRisen || !_hasUsedResponses;
        }
    }

    private bool RaiseResponse(TaskProfile task, bool givesUp)
    {
        var index = task.Node.Index;
        if (!_responses[index].Exists)
            return false;

        var analysis = new TaskAnalysis(this, task);
        var response = analysis.Response();
        var withoutJitter = response.Exists ? analysis.ResponseWithoutJitter(response.Time) : response.Time;
        if (response.Time <= _responses[index].Time && withoutJitter <= _responsesWithoutJitter[index])
            return false;

        if (givesUp && response.Exists)
            response = WorstTime.None(NoBound.GrowingJitter(task.Name));
        _responses[index] = WorstTime.Max(_responses[index], response);
        _responsesWithoutJitter[index] = Math.Max(_responsesWithoutJitter[index], withoutJitter);
        return true;
    }
}
