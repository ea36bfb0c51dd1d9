namespace CompDse;

/// <summary>
/// The kinds of event that only a run with jobs has. Each is a range of <see cref="Moment.Subject"/>, above those of
/// <see cref="EventSubjects"/>, and the rest of the subject is an index.
/// </summary>
internal enum JobEventKind
{
    /// <summary>A message reaches the end of its route. The index is its slot.</summary>
    Arrival = 8,

    /// <summary>A job's logical execution time ends. The index is its slot.</summary>
    Publication,

    /// <summary>A topic whose writers wait may have room again. The index is the topic's.</summary>
    Room,

    /// <summary>The environment writes a topic. This kind and those after it are late events.</summary>
    Input,

    /// <summary>A clock releases a job. The index is the task's.</summary>
    Release,

    /// <summary>A worker that starts a step polls its inputs. The index is the worker's.</summary>
    Poll,
}

/// <summary>Schedules and recognises the events of <see cref="JobEventKind"/>.</summary>
internal static class JobEvent
{
    /// <summary>The lowest subject of these events.</summary>
    public const int FirstSubject = (int)JobEventKind.Arrival << IndexBits;

    private const int IndexBits = 24;

    /// <summary>
    /// A sequence number above that of every stamped event. A late event thus follows all ordinary events of its
    /// instant, so that a job which ends then has ended, and a write made then is seen. Late events follow each other
    /// by kind and index.
    /// </summary>
    private const ulong Late = 1UL << 62;

    public static JobEventKind KindOf(int subject) => (JobEventKind)(subject >> IndexBits);

    public static int IndexOf(int subject) => subject & ((1 << IndexBits) - 1);

    public static void Schedule(ref EventCalendar calendar, long time, JobEventKind kind, int index) =>
        calendar.ScheduleUnplanned(time, SubjectOf(kind, index));

    public static void ScheduleLate(ref EventCalendar calendar, long time, JobEventKind kind, int index)
    {
        calendar.MakeRoom();
        calendar.Add(new(time, Late | (uint)SubjectOf(kind, index)));
    }

    /// <summary>The moment after the ordinary events of an instant, and before its late events.</summary>
    public static Moment BeforeLateEventsAt(long time) => time == Picoseconds.Never ? Moment.Never : new(time, Late);

    private static int SubjectOf(JobEventKind kind, int index) => ((int)kind << IndexBits) | index;
}
