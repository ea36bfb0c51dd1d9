namespace CompDse;

/// <summary>The routes of the tasks' messages, with the stages that the engine gives them, and their queues.</summary>
internal sealed class NetworkAnalysis
{
    private readonly SystemAnalysis _system;
    private readonly TaskGraph _graph;
    private readonly LinkRoute?[] _routes;
    private readonly Dictionary<int, NetworkQueue> _queues = [];

    public NetworkAnalysis(SystemAnalysis system)
    {
        _system = system;
        _graph = system.Graph;
        _routes = new LinkRoute?[_graph.Links.Length];

        // A queue must know all its users. Without queues, a route is made only if a bound needs it.
        if (system.Design.Platform.SwitchSpecs.Any(spec => spec.HasQueues))
            AddAllRoutes();
    }

    private QueuedRoutes EngineRoutes => field ??= new();

    /// <summary>The route from a task's outlet to one of the inboxes of its topic.</summary>
    public LinkRoute RouteOf(int outlet, int inbox)
    {
        var source = _graph.Outlets[outlet];
        var link = source.FirstLink + _graph.Topics[source.Topic].Inboxes.IndexOf(inbox);
        return _routes[link] ??= new(_system.Tasks[source.Writer], outlet, StagesOf(link));
    }

    /// <summary>Brings the delay of every queue up to date, and returns whether any rose.</summary>
    public bool RaiseQueueDelays(bool givesUp)
    {
        var hasRisen = false;
        foreach (var queue in _queues.Values)
            hasRisen |= queue.RaiseDelay(_system, givesUp);
        return hasRisen;
    }

    private void AddAllRoutes()
    {
        foreach (var topic in _graph.Topics)
        {
            foreach (var outlet in topic.Outlets)
            {
                if (_graph.IsTask(_graph.Outlets[outlet].Writer))
                    AddRoutesOfTask(outlet, topic);
                else
                    AddRoutesOfReplay(_graph.Outlets[outlet], topic);
            }
        }
    }

    private void AddRoutesOfTask(int outlet, TopicNode topic)
    {
        foreach (var inbox in topic.Inboxes)
        {
            var route = RouteOf(outlet, inbox);
            foreach (var (position, stage) in route.Stages.Index())
                stage.Queue?.Add(route, position);
        }
    }

    private void AddRoutesOfReplay(Outlet outlet, TopicNode topic)
    {
        foreach (var stage in Enumerable.Range(outlet.FirstLink, topic.Inboxes.Count).SelectMany(StagesOf))
            stage.Queue?.AddReplayed(_graph.NameOf(outlet.Writer));
    }

    private LinkStage[] StagesOf(int link)
    {
        var source = _system.Processes[_graph.Links[link].SourceProcess]!;
        var target = _system.Processes[_graph.Inboxes[_graph.Links[link].Inbox].Process]!;
        if (source == target)
            return [];
        if (source.HostIndex == target.HostIndex)
            return [new(source.Host.LocalDelay.TotalPicoseconds, PicosecondsPerByte: 0, Framing: null, Queue: null)];

        var platform = _system.Design.Platform;
        var via = link < _graph.Workload.Channels.Count ? _graph.Workload.Wiring[link].Via : null;
        var hops = platform.Topology.Route(source.HostIndex, target.HostIndex, via)
            ?? throw HostRoutes.Missing($"a message of '{source.Name}'", platform, source.HostIndex, target.HostIndex);
        EngineRoutes.Add(link, new(platform, source.HostIndex, target.HostIndex, hops));

        // The first of a run of Ethernet switches cuts the frames, and the last joins them.
        List<LinkStage> stages = [];
        Framing? framing = null;
        foreach (var stage in EngineRoutes.StagesOf(link))
        {
            framing ??= stage.Framing;
            var delay = Saturating.Add(stage.DelayBefore, stage.DelayAfter);
            stages.Add(new(delay, stage.PicosecondsPerByte, framing, QueueOf(stage)));
            if (stage.JoinsFrames)
                framing = null;
        }

        return [.. stages];
    }

    private NetworkQueue? QueueOf(RouteStage stage)
    {
        if (stage.Queue == RouteStage.NoQueue)
            return null;

        _queues.TryAdd(stage.Queue, new());
        return _queues[stage.Queue];
    }
}
