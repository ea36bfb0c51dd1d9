using System.Globalization;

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

    private readonly TraceLabels _labels = new(host);

    private Dictionary<RecordedThread, ThreadLabel> LabelsByThread =>
        field ??= ThreadLabels.Of(transcript.Threads, thread => thread.Name.Text, _labels);

    public string LabelOf(RecordedThread thread) => LabelsByThread[thread].Name;

    public string JobIdOf(RecordedPool pool) => _labels.Of(pool.Jobs).Id;

    /// <summary>
    /// Writes the calls. Each thread's rows stand together, in order of time. Two rows of no class mark the thread's
    /// start and end, and the first of them names its process.
    /// </summary>
    public void WriteExecution(TextWriter text)
    {
        text.WriteLine("ts,process,function,location,class,id,size,duration,src,dst,capacity,endpoint,thread_of");
        foreach (var thread in transcript.Threads)
        {
            if (thread.Turns.Count == 0)
                continue;

            var name = NameOf(thread);
            var process = Quoted(LabelsByThread[thread].ThreadOf ?? "");
            text.WriteLine($"{Time(thread.Turns[0].Start)},{name},thread,start,,,,,,,,,{process}");
            foreach (var (time, isEnd, call) in thread.CallEdges())
                text.WriteLine($"{Time(time)},{name},{call.Function},{(isEnd ? "end" : "start")},{CallColumns(call)},");
            text.WriteLine($"{Time(thread.Turns[^1].End)},{name},thread,end,,,,,,,,,");
        }
    }

    /// <summary>
    /// Writes the turns of the recorded threads, and those of other programs' threads without their names.
    /// </summary>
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
        foreach (var thread in transcript.Threads)
        {
            var name = NameOf(thread);
            foreach (var turn in thread.Turns)
            {
                if (turn.IsRunning)
                    WriteRunning(turn, name, thread.Priority, Seconds(tracerTime(turn)));
                else
                    WriteReady(turn, name);
            }
        }

        // A row of no length gives the frequency of a core on which nothing ran.
        var others = _labels.TakeName(OtherProgramsName);
        var start = transcript.AttachedAt ?? transcript.Threads[0].Turns[0].Start;
        foreach (var core in cores.Order())
            WriteRunning(new(start, start, core), others);

        var number = 0;
        foreach (
            var thread in transcript.Others.Threads.Where(thread =>
                thread.Turns.Exists(turn => cores.Contains(turn.Core))
            )
        )
        {
            number++;
            var name = _labels.TakeName($"other program {number}");
            foreach (var turn in thread.Turns)
            {
                if (!turn.IsRunning)
                    WriteReady(turn, name);
                else if (cores.Contains(turn.Core))
                    WriteRunning(turn, name, thread.Priority);
            }
        }

        void WriteReady(Turn turn, string name) =>
            text.WriteLine($"{Time(turn.Start)},{Time(turn.End)},{name},ready,,,,");

        void WriteRunning(Turn turn, string name, int? priority = null, string tracerSeconds = "")
        {
            var times = $"{Time(turn.Start)},{Time(turn.End)}";
            text.WriteLine($"{times},{name},running,{turn.Core},{Frequency(turn.Core)},{priority},{tracerSeconds}");
        }

        string Frequency(int core) =>
            hertz.TryGetValue(core, out var known) ? known.ToString(CultureInfo.InvariantCulture) : "";
    }

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",;|\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private static string WordFor(CallClass kind) =>
        kind switch
        {
            CallClass.Send => "send",
            CallClass.Receive => "receive",
            CallClass.Trigger => "trigger",
            CallClass.Handler => "handler",
            CallClass.PeriodicTrigger => "periodic",
            _ => "periodic-handler",
        };

    private static string Seconds(long nanoseconds) =>
        $"{nanoseconds / 1_000_000_000}.{nanoseconds % 1_000_000_000:D9}";

    private string Time(long time) => Seconds(origin + time);

    private string NameOf(RecordedThread thread) => Quoted(LabelsByThread[thread].Name);

    /// <summary>The columns from <c>class</c> to <c>endpoint</c>, which a call's two rows share.</summary>
    private string CallColumns(RecordedCall call)
    {
        var kind = WordFor(call.Class);
        if (call.Link is null)
        {
            var duration = call.Class == CallClass.Handler ? "" : Seconds(call.Amount);
            return $"{kind},{call.TimerId},,{duration},,,,";
        }

        var link = _labels.Of(call.Link);
        int? capacity = call.StreamCapacity > 0 ? call.StreamCapacity : null;
        return $"{kind},{Quoted(link.Id)},{call.Amount},,{link.Source},{link.Target},{capacity},{link.Endpoint}";
    }
}
