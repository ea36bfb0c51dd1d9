using System.Globalization;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>Writes a transcript as the two tables of a host's folder.</summary>
/// <param name="transcript">A transcript whose messages have been selected and whose waits have been explained.</param>
/// <param name="host">The host's name, which makes the ids differ from those of other hosts.</param>
/// <param name="origin">
/// The nanoseconds from 1970 until the monotonic clock's zero, so that hosts line up as well as their clocks do.
/// </param>
internal sealed class TraceWriter(Transcript transcript, string host, long origin)
{
    private const string OtherProgramsName = "other programs";

    private readonly Dictionary<Link, LinkColumns> _columnsByLink = [];
    private readonly Dictionary<ExternalPeer, string> _peerNames = [];
    private readonly UniqueNames _names = new();
    private readonly string _hostInIds = Sanitised(host);
    private long _numberedLinks;

    /// <summary>The name of each thread in both tables, in the order of the transcript's threads.</summary>
    private List<string> ThreadNames => field ??= transcript.Threads.ConvertAll(TakeName);

    /// <summary>
    /// Writes the calls. Each thread's rows stand together, in order of time. Two rows of no class mark the thread's
    /// start and end.
    /// </summary>
    public void WriteExecution(TextWriter text)
    {
        text.WriteLine("ts,process,function,location,class,id,size,duration,src,dst,capacity,endpoint");
        foreach (var (thread, name) in transcript.Threads.Zip(ThreadNames))
        {
            if (thread.Turns.Count == 0)
                continue;

            text.WriteLine($"{Time(thread.Turns[0].Start)},{name},thread,start,,,,,,,,");
            foreach (var (time, location, call) in RowsOf(thread).OrderBy(row => row.Time))
                text.WriteLine($"{Time(time)},{name},{call.Function},{location},{CallColumns(call)}");
            text.WriteLine($"{Time(thread.Turns[^1].End)},{name},thread,end,,,,,,,,");
        }
    }

    /// <summary>Writes the turns of the recorded threads, and those of the other programs under one name.</summary>
    /// <param name="text">The writer of the table.</param>
    /// <param name="cores">The host's cores. What other programs did on further cores is left out.</param>
    /// <param name="hertz">The frequencies that are known, by core.</param>
    /// <param name="tracerTime">The nanoseconds of a turn that the tracer took.</param>
    public void WriteStatus(
        TextWriter text,
        IReadOnlySet<int> cores,
        Dictionary<int, long> hertz,
        Func<Turn, long> tracerTime
    )
    {
        text.WriteLine("start,end,process,state,core,frequency,kernel_priority,tracer_time");
        foreach (var (thread, name) in transcript.Threads.Zip(ThreadNames))
        {
            foreach (var turn in thread.Turns)
            {
                if (turn.IsRunning)
                    WriteRunning(turn, name, thread.Priority, Seconds(tracerTime(turn)));
                else
                    text.WriteLine($"{Time(turn.Start)},{Time(turn.End)},{name},ready,,,,");
            }
        }

        // A row of no length gives the frequency of a core on which nothing ran.
        var others = _names.Take(OtherProgramsName);
        var start = transcript.Threads[0].Turns[0].Start;
        foreach (var core in cores.Order())
            WriteRunning(new(start, start, core), others);
        foreach (var turn in transcript.Others.Turns.Where(turn => cores.Contains(turn.Core)))
            WriteRunning(turn, others);

        void WriteRunning(Turn turn, string name, int? priority = null, string tracerSeconds = "")
        {
            var times = $"{Time(turn.Start)},{Time(turn.End)}";
            text.WriteLine($"{times},{name},running,{turn.Core},{Frequency(turn.Core)},{priority},{tracerSeconds}");
        }

        string Frequency(int core) =>
            hertz.TryGetValue(core, out var known) ? known.ToString(CultureInfo.InvariantCulture) : "";
    }

    private static IEnumerable<(long Time, string Location, RecordedCall Call)> RowsOf(RecordedThread thread)
    {
        foreach (var call in thread.Calls.OrderBy(call => call.Start))
        {
            yield return (call.Start, "start", call);
            yield return (call.End, "end", call);
        }
    }

    // A program chooses its own name. In a spreadsheet, some first characters would make that name a formula.
    private static string Sanitised(string name)
    {
        var printable = string.Concat(name.Select(character => char.IsControl(character) ? '_' : character)).Trim();
        return printable switch
        {
            "" => "thread",
            ['=' or '+' or '-' or '@', ..] => "_" + printable,
            _ => printable,
        };
    }

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",;|\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private static string Seconds(long nanoseconds) =>
        $"{nanoseconds / 1_000_000_000}.{nanoseconds % 1_000_000_000:D9}";

    private string Time(long time) => Seconds(origin + time);

    private string TakeName(RecordedThread thread) => Quoted(_names.Take(Sanitised(thread.Name.Text)));

    /// <summary>The columns from <c>class</c> to <c>endpoint</c>, which a call's two rows share.</summary>
    private string CallColumns(RecordedCall call)
    {
        if (call.Class == CallClass.Trigger)
            return $"trigger,timer,,{Seconds(call.Amount)},,,,";
        if (call.Class == CallClass.Handler)
            return "handler,timer,,,,,,";

        var link = call.Link!.Root;
        if (!_columnsByLink.TryGetValue(link, out var columns))
        {
            columns = new(Quoted(TakeId(link)), $"{link.Addresses?.From},{link.Addresses?.To}", EndpointOf(link));
            _columnsByLink[link] = columns;
        }

        var kind = call.Class == CallClass.Send ? "send" : "receive";
        var capacity = call.Capacity > 0 ? call.Capacity : link.Capacity;
        int? streamCapacity = capacity > 0 ? capacity : null;
        return $"{kind},{columns.Id},{call.Amount},,{columns.Addresses},{streamCapacity},{columns.Endpoint}";
    }

    // A link to another host needs the id that the other host gives it. Every other link gets a new number.
    private string TakeId(Link link)
    {
        if (link is { IsInternal: false, Addresses: not null, CommonId: { } commonId })
            return commonId;

        _numberedLinks++;
        return $"{link.Kind} {_numberedLinks} {_hostInIds}";
    }

    /// <summary>
    /// The name of the link's unrecorded end if that end has no address, and otherwise an empty text.
    /// </summary>
    private string EndpointOf(Link link)
    {
        if (link.IsInternal || link.Addresses is not null || link.UnrecordedPeer is not { } peer)
            return "";

        if (!_peerNames.ContainsKey(peer))
            _peerNames[peer] = _names.Take(peer.Name);
        return _peerNames[peer];
    }

    /// <summary>The columns that all calls on one link share. The addresses are two columns.</summary>
    private readonly record struct LinkColumns(string Id, string Addresses, string Endpoint);

    /// <summary>Hands out each name once. A name that is wanted again gets a number, as in <c>sed-2</c>.</summary>
    private sealed class UniqueNames
    {
        private readonly Dictionary<string, int> _counts = [];

        public string Take(string wanted)
        {
            var name = wanted;
            while (!_counts.TryAdd(name, 1))
            {
                _counts[wanted]++;
                name = $"{wanted}-{_counts[wanted]}";
            }

            return name;
        }
    }
}
