using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Follows the data of every chain through a run. For each chain, every job and message carries an origin: the time of
/// the first member's read on which its data rests. A party remembers the origin that it read last, and its next job
/// goes on with that origin unless it reads a newer message.
/// </summary>
internal sealed class ChainTracker(JobState jobs)
{
    private const long NoOrigin = ChainState.NoOrigin;

    /// <summary>Differs from every party, and from the environment.</summary>
    private const int NoParty = int.MinValue;

    private ChainState[] _chains = [];
    private int _count;

    // Each of these has a row for a party, a job or a message, with an entry for each chain.
    private int[] _predecessors = [];
    private long[] _partyOrigins = [];
    private long[] _jobOrigins = [];
    private long[] _messageOrigins = [];

    /// <summary>The chains that exist in the design's mode.</summary>
    public ReadOnlySpan<ChainState> All => _chains.AsSpan(0, _count);

    /// <summary>If this is set, it is told of each output of any member that carries the data of a chain.</summary>
    public Action<ChainOutput>? Listener { get; set; }

    public void Reset(Design design)
    {
        _count = 0;
        foreach (var chain in design.Workload.TaskSet.Chains)
            Add(jobs.Graph.PathOf(chain));
        foreach (var chain in design.Timing.Chains)
            Add(jobs.Graph.PathOf(chain));

        var length = jobs.Graph.PartyCount * _count;
        ReusedBuffer.EnsureLength(ref _predecessors, length);
        ReusedBuffer.EnsureLength(ref _partyOrigins, length);
        _predecessors.AsSpan(0, length).Fill(NoParty);
        _partyOrigins.AsSpan(0, length).Fill(NoOrigin);
        for (var chain = 0; chain < _count; chain++)
        {
            var parties = _chains[chain].Path.Parties;
            for (var position = 1; position < parties.Length; position++)
                _predecessors[(parties[position] * _count) + chain] = parties[position - 1];
        }
    }

    /// <summary>The state of a chain, or null if the chain does not exist in the design's mode.</summary>
    public ChainState? Find(ChainSpec chain)
    {
        foreach (var state in All)
        {
            if (state.Path.Chain == chain)
                return state;
        }

        return null;
    }

    /// <summary>Gives a job the origins that its party remembers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteBegin(int job)
    {
        if (_count > 0)
            CopyRow(_partyOrigins, jobs.Jobs[job].Party, ref _jobOrigins, job);
    }

    /// <summary>Notes that a job has read the input of the chains that begin with its party.</summary>
    public void NoteFirstRead(int job, long time)
    {
        for (var chain = 0; chain < _count; chain++)
        {
            if (_chains[chain].First == jobs.Jobs[job].Party)
                Originate(chain, job, time);
        }
    }

    /// <summary>
    /// Does the same for a replayed process that is about to write. It reads many things, so a read counts only for the
    /// chains whose data the write carries.
    /// </summary>
    public void NoteFirstRead(int job, long time, TopicNode written)
    {
        for (var chain = 0; chain < _count; chain++)
        {
            var parties = _chains[chain].Path.Parties;
            if (parties[0] == jobs.Jobs[job].Party && (parties.Length == 1 || IsReadBy(written, parties[1])))
                Originate(chain, job, time);
        }
    }

    public void NoteWrite(int message, int job)
    {
        if (_count > 0)
            CopyRow(_jobOrigins, job, ref _messageOrigins, message);
    }

    /// <summary>
    /// Gives a job the origins of a message, in the chains in which the message's writer comes just before.
    /// </summary>
    public void NoteRead(int message, int writer, int job)
    {
        var partyRow = jobs.Jobs[job].Party * _count;
        for (var chain = 0; chain < _count; chain++)
        {
            if (_predecessors[partyRow + chain] != writer)
                continue;

            var origin = _messageOrigins[(message * _count) + chain];
            _jobOrigins[(job * _count) + chain] = origin;
            _partyOrigins[partyRow + chain] = origin;
        }
    }

    /// <summary>Notes an output of a job, for the chains that end with its party.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteOutput(int job, long now)
    {
        for (var chain = 0; chain < _count; chain++)
        {
            if (_chains[chain].Last == jobs.Jobs[job].Party)
                _chains[chain].NoteOutput(_jobOrigins[(job * _count) + chain], now);
        }

        if (Listener is not null)
            TellListener(job, now);
    }

    private void TellListener(int job, long now)
    {
        for (var chain = 0; chain < _count; chain++)
        {
            var origin = _jobOrigins[(job * _count) + chain];
            if (origin != NoOrigin)
                Listener!(new(_chains[chain].Path, jobs.Jobs[job].Party, origin, now));
        }
    }

    private void Add(ChainPath path)
    {
        if (path.Problem is not null)
            return;

        ReusedBuffer.EnsureLength(ref _chains, _count + 1);
        _chains[_count] ??= new();
        _chains[_count].Reset(path, countsFrom: StartOf(path));
        _count++;
        if (jobs.Graph.IsTask(path.Parties[0]))
            jobs.Tasks[path.Parties[0]].BeginsChain = true;
    }

    /// <summary>The time from which every member is within one period of its next release.</summary>
    private long StartOf(ChainPath path)
    {
        var start = 0L;
        foreach (var party in path.Parties)
        {
            if (jobs.Graph.IsTask(party))
                start = Math.Max(start, jobs.Tasks[party].NextDue - jobs.Tasks[party].Settings.Period);
        }

        return start;
    }

    private void Originate(int chain, int job, long time)
    {
        _jobOrigins[(job * _count) + chain] = time;
        _chains[chain].NoteRead(time);
    }

    private bool IsReadBy(TopicNode topic, int party)
    {
        foreach (var inbox in topic.Inboxes)
        {
            if (jobs.Graph.Inboxes[inbox].Reader == party)
                return true;
        }

        return false;
    }

    private void CopyRow(long[] source, int sourceRow, ref long[] target, int targetRow)
    {
        ReusedBuffer.EnsureLength(ref target, (targetRow + 1) * _count);
        source.AsSpan(sourceRow * _count, _count).CopyTo(target.AsSpan(targetRow * _count));
    }
}
