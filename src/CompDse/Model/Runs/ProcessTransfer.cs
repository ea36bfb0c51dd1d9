namespace CompDse;

/// <summary>
/// Finds what a design says of one process of another run. A thread that only that run has, such as one more worker,
/// follows the other threads of its process, or else of its host: it takes each change that all of them get.
/// </summary>
internal sealed class ProcessTransfer
{
    private readonly Design _wanted;
    private readonly Design _traced;
    private readonly Design _own;
    private readonly int _process;

    /// <summary>The indices of the design's processes whose changes this process takes.</summary>
    private readonly List<int> _examples;

    /// <param name="wanted">The design.</param>
    /// <param name="traced">The typical run as traced, with the design's workload.</param>
    /// <param name="own">The other run as traced.</param>
    /// <param name="process">The index of the process in the other run.</param>
    /// <param name="namesake">The index of the design's process of the same name, if there is one.</param>
    public ProcessTransfer(Design wanted, Design traced, Design own, int process, int? namesake)
    {
        _wanted = wanted;
        _traced = traced;
        _own = own;
        _process = process;
        _examples = namesake is { } index ? [index] : Companions();
    }

    public ProcessSettings Settings
    {
        get
        {
            var own = _own.SettingsOf(_process);
            return own with
            {
                Work = Choose((design, index) => design.SettingsOf(index).Work),
                Priority = Choose((design, index) => design.SettingsOf(index).Priority),
                Nice = Choose((design, index) => design.SettingsOf(index).Nice),
                Affinity = Choose((design, index) => design.SettingsOf(index).Affinity),
            };
        }
    }

    public bool IsRelaxed => Choose((design, index) => design.Relaxed.Indices.Contains(index));

    public int Workers => Choose((design, index) => design.WorkersOf(index));

    /// <summary>The process leaves its host only if all its examples do, and then goes where most of them go.</summary>
    public string? HostIn(int mode)
    {
        var own = _own.HostNameIn(mode, _process);

        // A thread that was mapped by itself says nothing of where its process goes.
        var followed = _examples.Count > 1 ? _examples.Where(index => !_wanted.IsMappedAlone(mode, index)) : _examples;
        var hosts = followed.Select(index => _wanted.HostNameIn(mode, index)).OfType<string>().ToList();
        if (hosts.Count == 0 || (own is not null && hosts.Contains(own)))
            return own;

        return hosts.CountBy(host => host).MaxBy(host => host.Value).Key;
    }

    private List<int> Companions()
    {
        var workload = _traced.Workload;
        var leader = _own.Workload.Groups.LeaderOf(_process) is { } own ? _own.Workload.Processes[own] : null;
        if (leader is not null && workload.Processes.Contains(leader))
            return [workload.IndexOf(leader), .. workload.Groups.FollowersOf(workload.IndexOf(leader))];

        var host = _own.HostNameOf(_process);
        var all = Enumerable.Range(0, workload.Processes.Count);
        return host is null ? [] : [.. all.Where(index => _traced.HostNameOf(index) == host)];
    }

    private T Choose<T>(Func<Design, int, T> valueOf)
    {
        var own = valueOf(_own, _process);
        if (_examples.Count == 0)
            return own;

        var comparer = EqualityComparer<T>.Default;
        var wanted = valueOf(_wanted, _examples[0]);
        var isShared = _examples.TrueForAll(index => comparer.Equals(valueOf(_wanted, index), wanted));
        var isChanged = _examples.Exists(index => !comparer.Equals(valueOf(_traced, index), wanted));
        return isShared && isChanged ? wanted : own;
    }
}
