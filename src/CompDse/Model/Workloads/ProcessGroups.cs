namespace CompDse;

/// <summary>
/// The processes of a workload that share memory, as the threads of one program do. If a group has the name of one of
/// its members, that member is its leader, and the others follow the leader to its host.
/// </summary>
internal sealed class ProcessGroups
{
    private readonly Workload _workload;
    private readonly Dictionary<int, string> _groupByProcess = [];
    private readonly Dictionary<int, int> _leaderByFollower = [];
    private readonly ILookup<int, int> _followersByLeader;

    public ProcessGroups(Workload workload, IEnumerable<ProcessEntry> entries)
    {
        _workload = workload;
        foreach (var group in entries.Where(entry => entry.Group is not null).GroupBy(entry => entry.Group!))
        {
            int[] members = [.. group.Select(entry => IndexOf(entry.Name))];
            All.Add(members);
            foreach (var member in members)
                _groupByProcess[member] = group.Key;

            if (!group.Any(entry => entry.Name == group.Key))
            {
                WithoutLeader.Add(members);
                continue;
            }

            var leader = IndexOf(group.Key);
            foreach (var follower in members.Where(member => member != leader))
                _leaderByFollower[follower] = leader;
        }

        _followersByLeader = _leaderByFollower.ToLookup(entry => entry.Value, entry => entry.Key);
    }

    /// <summary>The indices of the members of each group.</summary>
    public List<int[]> All { get; } = [];

    public List<int[]> WithoutLeader { get; } = [];

    public string? NameOfGroupOf(int process) => _groupByProcess.GetValueOrDefault(process);

    /// <summary>The leader that a process follows, or null if it follows none.</summary>
    public int? LeaderOf(int process) => _leaderByFollower.TryGetValue(process, out var leader) ? leader : null;

    public IEnumerable<int> FollowersOf(int process) => _followersByLeader[process];

    /// <summary>
    /// The process that a user means by a name. A thread such as <c>pool/worker</c> may be called by its own name,
    /// <c>worker</c>. Any name that means no process is returned as it is.
    /// </summary>
    /// <exception cref="CompDseException">Threads of several processes have that name.</exception>
    public string FullNameOf(string name)
    {
        if (_workload.Processes.Any(process => process.Name == name))
            return name;

        var meant = _groupByProcess.Keys.Where(thread => ShortNameOf(thread) == name).Select(NameOf).ToList();
        if (meant.Count > 1)
        {
            throw new CompDseException(
                ErrorCode.UnknownName,
                $"'{name}' may mean {Wording.QuotedNames(meant)}. Give the whole name, or '*/{name}' for all of them."
            );
        }

        return meant.FirstOrDefault(name);
    }

    /// <summary>A thread's name without that of its process, or null if the process is no such thread.</summary>
    public string? ShortNameOf(int process)
    {
        var slash = NameOf(process).IndexOf('/');
        if (slash <= 0 || LeaderOf(process) is null)
            return null;

        var group = NameOf(process)[..slash];
        var ownName = NameOf(process)[(slash + 1)..];
        if (!ownName.All(char.IsAsciiDigit))
            return ownName;

        // Release 0.1.0 called the thread pool/2 'pool-2'. Where a second process has that name, its numbers differed.
        var hasNamesake = _workload.Processes.Any(other => other.Name == $"{group}-2");
        return hasNamesake ? null : $"{group}-{ownName}";
    }

    private int IndexOf(string name) => _workload.IndexOf(Process.Named(name));

    private string NameOf(int process) => _workload.Processes[process].Name;
}
