using static CompDse.AmaltheaItem;

namespace CompDse;

/// <summary>
/// Makes a topic of each label and channel that passes data from one process to another, of each event that a process
/// waits for, and of the triggers of each process. It turns the items that use them into reads and writes.
/// </summary>
internal sealed class AmaltheaTopics
{
    private readonly AmaltheaRemarks _remarks;
    private readonly AmaltheaNames _names = new();
    private readonly Dictionary<AmaltheaElement, SharedData> _data = [];
    private readonly Dictionary<AmaltheaProcess, TopicSpec> _triggers = [];
    private readonly List<AwaitedEvent> _events = [];

    public AmaltheaTopics(AmaltheaRemarks remarks, List<AmaltheaProcess> processes)
    {
        _remarks = remarks;
        var uses = processes.SelectMany(process => process.All<Access>().Select(access => new Use(process, access)));
        foreach (var usesOfData in uses.GroupBy(use => use.Access.Data))
            AddData(usesOfData.Key, [.. usesOfData]);

        var triggers = processes.SelectMany(process => process.All<Trigger>());
        foreach (var target in triggers.Select(trigger => trigger.Target).Distinct())
            _triggers.Add(target, TriggerTopicOf(target));

        var settings = processes.SelectMany(process => process.All<SetEvent>()).ToLookup(set => set.Event);
        foreach (var process in processes)
        {
            foreach (var wait in process.All<WaitEvent>().DistinctBy(wait => wait.Event))
                AddEvent(process, wait, settings[wait.Event]);
        }
    }

    /// <summary>The topic whose messages release a process, if anything triggers it.</summary>
    public TopicSpec? TriggerOf(AmaltheaProcess process) => _triggers.GetValueOrDefault(process);

    /// <summary>The reads or writes that an item of a process stands for.</summary>
    public IEnumerable<BodyEvent> EventsOf(AmaltheaItem item, AmaltheaProcess process) =>
        item switch
        {
            Access access => EventsOfAccess(access, process),
            Trigger trigger => [Write(_triggers[trigger.Target])],
            SetEvent set => _events
                .Where(awaited => awaited.Event == set.Event && IsFor(set, awaited.Waiter))
                .Select(awaited => Write(awaited.Topic)),
            WaitEvent wait => _events
                .Where(awaited => awaited.Event == wait.Event && awaited.Waiter == process)
                .Select(awaited => Read(awaited.Topic)),
            _ => [],
        };

    private static BodyEvent Write(TopicSpec topic) => new(BodyEventKind.Write) { Topic = topic };

    private static BodyEvent Read(TopicSpec topic) => new(BodyEventKind.Read) { Topic = topic };

    private static bool IsFor(SetEvent set, AmaltheaProcess waiter) =>
        set.Process is null || set.Process == waiter.Element;

    private static int ElementsOf(Access access, string attribute) =>
        (int)Math.Min(access.Element.Count(attribute), Limits.MessagesOfAWrite);

    private static bool TakesOldest(Access access) =>
        access.Element.Type == "ChannelReceive"
        && access.Element.Text("receiveOperation") is null or "_undefined_" or "FIFO_Take";

    private static bool GetsNewest(Access access)
    {
        var read = access.Element;
        if (read.Type != "ChannelReceive")
            return read.Text("buffered") != "true";

        var holdsOne = access.Data.Count("maxElements") == 1;
        return holdsOne || (read.Text("receiveOperation") == "LIFO_Read" && read.Count("elementIndex") == 0);
    }

    private void AddData(AmaltheaElement data, List<Use> uses)
    {
        var writers = uses.Where(use => use.Access.IsWrite).Select(use => use.Process).ToHashSet();
        var reads = uses.FindAll(use => !use.Access.IsWrite);
        var readers = reads.Select(use => use.Process).ToHashSet();
        var isQueue = reads.Exists(use => TakesOldest(use.Access));
        var isShared = writers.Count > 0 && readers.Count > 0 && writers.Union(readers).Count() > 1;

        var hasWaits = reads.Exists(use => ElementsOf(use.Access, "lowerBound") > 0);
        var canWait =
            isShared
            && readers.Count == 1
            && data.Count("defaultElements") == 0
            && reads.TrueForAll(use => TakesOldest(use.Access));
        if (hasWaits && !canWait)
        {
            _remarks.Unmodelled(
                "the waiting for elements of the channels {0}. A job takes those that are there, and goes on.",
                data
            );
        }

        if (isQueue && isShared && readers.Count > 1)
        {
            _remarks.Assumed(
                "several tasks receive from the channels {0}. Each gets every element, which may shorten chains.",
                data
            );
        }

        if (!isShared)
            return;

        RemarkOnOrder(data, reads.ConvertAll(use => use.Access), isQueue);
        var capacity = data.Count("maxElements");
        var queue = capacity is > 0 and < int.MaxValue
            ? new QueueLimit((int)capacity, WhenFull.DropOldest)
            : QueueLimit.None;
        var topic = new TopicSpec(_names.Claim(data.Name))
        {
            IsLastValue = !isQueue,
            Queue = isQueue ? queue : QueueLimit.OfLastValue,
        };
        _data.Add(data, new(topic, writers, readers, canWait));
    }

    /// <summary>A reader gets either the newest value, or each element of a queue that begins empty.</summary>
    private void RemarkOnOrder(AmaltheaElement data, List<Access> reads, bool isQueue)
    {
        var isModelled = isQueue
            ? data.Count("defaultElements") == 0 && reads.TrueForAll(TakesOldest)
            : reads.TrueForAll(GetsNewest);
        if (!isModelled)
        {
            var standIn = isQueue ? "It takes the oldest of a queue that begins empty." : "It gets the newest.";
            _remarks.Unmodelled($"which of the stored elements of {{0}} a reader gets. {standIn}", data);
        }
    }

    private IEnumerable<BodyEvent> EventsOfAccess(Access access, AmaltheaProcess process)
    {
        // What a process writes only for itself, or reads only from itself, is part of no chain.
        if (!_data.TryGetValue(access.Data, out var data))
            return [];
        if ((access.IsWrite ? data.Readers : data.Writers).All(other => other == process))
            return [];

        var elements = data.Topic.IsLastValue ? 1 : Math.Max(ElementsOf(access, "elements"), 1);
        if (access.IsWrite)
        {
            var bytes = access.Data.One("size")?.AsBytes() ?? 0;
            return
            [
                Write(data.Topic) with
                {
                    Bytes = bytes,
                    Count = elements == 1 ? null : Sampler.Constant(elements),
                },
            ];
        }

        if (data.Topic.IsLastValue)
            return [Read(data.Topic)];

        var awaited = data.CanWait ? ElementsOf(access, "lowerBound") : 0;
        var reads = Enumerable.Repeat(Read(data.Topic), awaited);
        var poll = new BodyEvent(BodyEventKind.Poll) { Topic = data.Topic, MostMessages = elements - awaited };
        return awaited < elements ? reads.Append(poll) : reads;
    }

    /// <summary>An activation limit counts the running job too, whose message has left the queue.</summary>
    private TopicSpec TriggerTopicOf(AmaltheaProcess process)
    {
        var stimuli = process.Stimuli.FindAll(stimulus => !AmaltheaReleases.IsClock(stimulus));
        var topic = new TopicSpec(_names.Claim(stimuli.Count == 1 ? stimuli[0].Name : $"{process.Name}.triggers"));
        if (process.ActivationLimit is not { } limit)
            return topic;

        if (limit == 1)
        {
            _remarks.Assumed(
                "the activation limit of {0} is 1, but one trigger that comes during a job is kept. "
                    + "If that happens, a run has more jobs than the system.",
                process.Element
            );
        }

        return topic with
        {
            Queue = new(Math.Max(limit - 1, 1), WhenFull.DropNewest),
        };
    }

    /// <summary>An event is a flag, so setting it twice before the wait is the same as once.</summary>
    private void AddEvent(AmaltheaProcess waiter, WaitEvent wait, IEnumerable<SetEvent> settings)
    {
        if (!settings.Any(set => IsFor(set, waiter)))
        {
            _remarks.Unmodelled(
                "the waiting for the events {0}, which no task sets. A job goes on at once.",
                wait.Event.Name,
                wait.Element.Location
            );
            return;
        }

        if (!waiter.All<ClearEvent>().Any(clear => clear.Event == wait.Event))
        {
            _remarks.Unmodelled(
                "that the events {0} stay set, as no task clears them. Each wait clears its event.",
                wait.Event.Name,
                wait.Element.Location
            );
        }

        var topic = new TopicSpec(_names.Claim(wait.Event.Name)) { Queue = new(Capacity: 1, WhenFull.DropNewest) };
        _events.Add(new(wait.Event, waiter, topic));
    }

    private sealed record Use(AmaltheaProcess Process, Access Access);

    private sealed record SharedData(
        TopicSpec Topic,
        HashSet<AmaltheaProcess> Writers,
        HashSet<AmaltheaProcess> Readers,
        bool CanWait
    );

    private sealed record AwaitedEvent(AmaltheaElement Event, AmaltheaProcess Waiter, TopicSpec Topic);
}
