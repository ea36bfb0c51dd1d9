namespace CompDse;

/// <summary>
/// The messages of a run with jobs: on their links, and in the inboxes of their readers. A message has a slot only
/// while it exists, so the memory does not grow with the duration. The fabric knows a message by its slot.
/// </summary>
internal sealed class MessageQueues(JobState jobs, RunState state)
{
    public const int None = SlotQueue.None;

    private readonly Pool<Message> _messages = new();
    private long[] _bytesBySlot = [];
    private InboxState[] _inboxes = [];
    private LinkState[] _links = [];
    private TopicState[] _topics = [];

    /// <summary>When each message of a channel left, by its number in the script.</summary>
    private long[] _departures = [];

    /// <summary>The size of the message in each slot.</summary>
    public long[] BytesBySlot => _bytesBySlot;

    private TaskGraph Graph => jobs.Graph;

    public ref Message this[int slot] => ref _messages[slot];

    public InboxState InboxAt(int inbox) => _inboxes[inbox];

    /// <summary>The number of messages that have been written to a topic.</summary>
    public long WrittenTo(int topic) => _topics[topic].Written;

    public void CountWrite(int topic) => _topics[topic].Written++;

    public long DepartureOf(int numberInScript) => _departures[numberInScript];

    public void Reset(Design design, Script script)
    {
        _messages.Clear();
        ReusedBuffer.EnsureLength(ref _departures, script.MessageBytes.Length);
        ReusedBuffer.EnsureLength(ref _links, Graph.Links.Length);
        ReusedBuffer.EnsureLength(ref _inboxes, Graph.Inboxes.Length);
        ReusedBuffer.EnsureLength(ref _topics, Graph.Topics.Length);
        _topics.AsSpan().Fill(new() { Writers = new() });

        foreach (var topic in Graph.Topics)
        {
            foreach (var index in topic.Inboxes)
            {
                var inbox = _inboxes[index] ??= new();
                inbox.Reset(design.QueueOf(topic));
                if (topic.Spec is not null)
                    inbox.RecordBacklog();
            }
        }
    }

    public void SetRoute(int link, Hop firstHop) => _links[link] = new() { FirstHop = firstHop, Messages = new() };

    /// <summary>Whether a writer may write a topic now. It may not overtake writers that wait already.</summary>
    public bool MayWrite(int topic) => _topics[topic].Writers.IsEmpty && HasRoom(topic);

    /// <summary>Sends a copy of a message to each reader of the outlet's topic.</summary>
    /// <param name="calendar">The calendar.</param>
    /// <param name="write">The outlet and the size.</param>
    /// <param name="job">The slot of the job that writes.</param>
    /// <param name="worker">
    /// The worker that writes, or <see cref="None"/> for the end of a logical execution time.
    /// </param>
    /// <param name="numberInScript">For a channel, the message's number in the script.</param>
    public void Write(ref EventCalendar calendar, TopicWrite write, int job, int worker, int numberInScript = None)
    {
        if (numberInScript != None)
        {
            _departures[numberInScript] = calendar.Now.Time;
            state.Arrivals[numberInScript] = Moment.Never;
        }

        var outlet = Graph.Outlets[write.Outlet];
        CountWrite(outlet.Topic);
        var endLink = outlet.FirstLink + Graph.Topics[outlet.Topic].Inboxes.Count;
        for (var link = outlet.FirstLink; link < endLink; link++)
        {
            var slot = Add(
                new()
                {
                    Link = link,
                    Writer = outlet.Writer,
                    Worker = worker,
                    NumberInScript = numberInScript,
                    Arrival = Moment.Never,
                },
                write.Bytes
            );
            jobs.Chains.NoteWrite(slot, job);
            Append(ref _links[link].Messages, slot);
            _inboxes[Graph.Links[link].Inbox].UnderWay++;

            calendar.MakeRoom();
            ScheduleArrival(ref calendar, slot, state.Fabric.Send(ref calendar, link, slot, _links[link].FirstHop));
        }
    }

    /// <summary>Passes the present event to the fabric, and schedules the arrival that it may settle.</summary>
    public void HandleFabricEvent(ref EventCalendar calendar)
    {
        calendar.MakeRoom();
        var delivery = state.Fabric.HandleEvent(ref calendar);
        ScheduleArrival(ref calendar, delivery.Message, delivery.Time);
    }

    /// <summary>Notes that a message has reached the end of its route.</summary>
    /// <returns>Its link, on which <see cref="TryDeliverNext"/> may now succeed.</returns>
    public int Arrive(int slot, Moment now)
    {
        ref var message = ref _messages[slot];
        message.Arrival = now;
        if (message.NumberInScript != None)
            state.Arrivals[message.NumberInScript] = now;
        return message.Link;
    }

    /// <summary>
    /// Moves the oldest message of a link into its inbox, if that message has arrived, and gives its worker.
    /// </summary>
    public bool TryDeliverNext(int link, long now, out int writer)
    {
        writer = None;
        ref var messages = ref _links[link].Messages;
        var slot = messages.First;
        if (slot == None || _messages[slot].Arrival.Time == Picoseconds.Never)
            return false;

        writer = _messages[slot].Worker;
        messages.RemoveFirst(_messages[slot].Next);
        var inbox = _inboxes[Graph.Links[link].Inbox];
        inbox.UnderWay--;
        Deliver(inbox, slot, now);
        return true;
    }

    /// <summary>Puts a message from the environment into an inbox.</summary>
    public void DeliverInput(int inbox, long bytes, Moment now)
    {
        var slot = Add(
            new()
            {
                Link = None,
                Writer = TaskGraph.Environment,
                Worker = None,
                NumberInScript = None,
                Arrival = now,
            },
            bytes
        );
        Deliver(_inboxes[inbox], slot, now.Time);
    }

    /// <summary>Has a job take the oldest message of an inbox, which must not be empty.</summary>
    public void Take(ref EventCalendar calendar, int index, int job)
    {
        var inbox = _inboxes[index];
        jobs.Chains.NoteRead(inbox.Messages.First, _messages[inbox.Messages.First].Writer, job);
        RemoveOldest(inbox, calendar.Now.Time);
        inbox.Taken++;

        var topic = Graph.Inboxes[index].Topic;
        if (!_topics[topic].Writers.IsEmpty && !_topics[topic].IsRoomEventPending)
        {
            _topics[topic].IsRoomEventPending = true;
            JobEvent.Schedule(ref calendar, calendar.Now.Time, JobEventKind.Room, topic);
        }
    }

    public void Poll(ref EventCalendar calendar, ReadOnlySpan<TopicPoll> polls, int job)
    {
        foreach (var poll in polls)
        {
            var count = Math.Min(poll.MostMessages, _inboxes[poll.Inbox].Count);
            for (var taken = 0; taken < count; taken++)
                Take(ref calendar, poll.Inbox, job);
        }
    }

    /// <summary>Has a worker's job take a message, or else has the worker wait for one.</summary>
    public bool TakeOrAwait(ref EventCalendar calendar, int inbox, int worker)
    {
        if (_inboxes[inbox].Count > 0)
        {
            Take(ref calendar, inbox, jobs.Workers[worker].Job);
            return true;
        }

        Await(ref _inboxes[inbox].Readers, worker, WorkerStatus.AwaitsMessage, inbox);
        return false;
    }

    public void AwaitRoom(int topic, int worker) =>
        Await(ref _topics[topic].Writers, worker, WorkerStatus.AwaitsRoom, topic);

    /// <summary>Gives a new message to the worker that has waited longest for it.</summary>
    /// <returns>That worker, or <see cref="None"/>.</returns>
    public int PassToWaitingReader(ref EventCalendar calendar, int inbox)
    {
        var reader = RemoveFirstWorker(ref _inboxes[inbox].Readers);
        if (reader != None)
            Take(ref calendar, inbox, jobs.Workers[reader].Job);
        return reader;
    }

    /// <summary>Ends the wait of the worker that has waited longest to write a topic, if the topic has room.</summary>
    /// <returns>That worker, which must write at once, or <see cref="None"/>.</returns>
    public int AdmitWriter(int topic) => HasRoom(topic) ? RemoveFirstWorker(ref _topics[topic].Writers) : None;

    public void NoteRoomEvent(int topic) => _topics[topic].IsRoomEventPending = false;

    private static void ScheduleArrival(ref EventCalendar calendar, int slot, long time)
    {
        if (time != MessageFabric.UnderWay)
            JobEvent.Schedule(ref calendar, time, JobEventKind.Arrival, slot);
    }

    private bool HasRoom(int topic)
    {
        foreach (var inbox in Graph.Topics[topic].Inboxes)
        {
            if (_inboxes[inbox].BlocksWriters)
                return false;
        }

        return true;
    }

    private int Add(in Message message, long bytes)
    {
        var slot = _messages.Add(message);
        if (slot >= Limits.WaitingAtOnce)
            throw JobProblems.TooManyMessages(jobs);

        if (slot >= _bytesBySlot.Length)
        {
            ReusedBuffer.EnsureLength(ref _bytesBySlot, slot + 1);
            state.Fabric.UseSizes(_bytesBySlot);
        }

        _bytesBySlot[slot] = bytes;
        return slot;
    }

    private void Deliver(InboxState inbox, int slot, long now)
    {
        if (inbox.Count >= inbox.Limit.Capacity)
        {
            inbox.Drops++;
            if (inbox.Limit.WhenFull == WhenFull.DropNewest)
            {
                _messages.Take(slot);
                return;
            }

            RemoveOldest(inbox, now);
        }

        _messages[slot].DeliveredAt = now;
        Append(ref inbox.Messages, slot);
        inbox.Change(messages: 1, _bytesBySlot[slot], now);
    }

    private void RemoveOldest(InboxState inbox, long now)
    {
        var slot = inbox.Messages.First;
        inbox.Messages.RemoveFirst(_messages.Take(slot).Next);
        inbox.Change(messages: -1, -_bytesBySlot[slot], now);
    }

    private void Append(ref SlotQueue queue, int slot)
    {
        var previous = queue.Append(slot);
        if (previous != None)
            _messages[previous].Next = slot;
    }

    private void Await(ref SlotQueue queue, int worker, WorkerStatus status, int awaited)
    {
        jobs.Workers[worker].Status = status;
        jobs.Workers[worker].Awaited = awaited;
        var previous = queue.Append(worker);
        if (previous != None)
            jobs.Workers[previous].NextWaiting = worker;
    }

    private int RemoveFirstWorker(ref SlotQueue queue)
    {
        var worker = queue.First;
        if (worker != None)
            queue.RemoveFirst(jobs.Workers[worker].NextWaiting);
        return worker;
    }

    private struct LinkState
    {
        public Hop FirstHop;

        /// <summary>The messages that have been sent and not yet delivered, in the order of sending.</summary>
        public SlotQueue Messages;
    }

    private struct TopicState
    {
        /// <summary>The workers that wait for room.</summary>
        public SlotQueue Writers;

        public bool IsRoomEventPending;
        public long Written;
    }
}
