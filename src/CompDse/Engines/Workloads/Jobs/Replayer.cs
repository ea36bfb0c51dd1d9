namespace CompDse;

/// <summary>
/// Takes the replayed processes of a run with jobs through their bursts. It gives the times of a plain run, but sends
/// their messages through <see cref="MessageQueues"/>, so that channels can have capacities and backlogs, and chains
/// can follow the data. Timers and endpoints stay with the kernel's <see cref="Mailboxes"/>.
/// </summary>
internal sealed class Replayer(JobState jobs, RunState state)
{
    private const int None = SlotQueue.None;

    private ReplayState[] _replays = [];
    private Script _script = null!;

    /// <summary>The number of replayed processes that have not ended.</summary>
    public int Unfinished { get; private set; }

    public void Reset(Script script)
    {
        _script = script;
        Unfinished = 0;
        ReusedBuffer.EnsureLength(ref _replays, jobs.Graph.IsReplayed.Length);
        for (var process = 0; process < jobs.Graph.IsReplayed.Length; process++)
        {
            if (!jobs.Graph.IsReplayed[process])
                continue;

            // One job that lasts for the whole run carries the origins of the process's data.
            var job = jobs.AddJob(jobs.Graph.PartyOfProcess(process), number: 0, release: 0);
            jobs.Chains.NoteBegin(job);
            jobs.Workers[process].Job = job;
            jobs.Workers[process].Status = WorkerStatus.Runnable;
            _replays[process] = new() { TimerTask = None };
            Unfinished++;
        }
    }

    /// <summary>Handles a process that has finished a burst, and still has its core.</summary>
    public void EndBurst(ref Kernel kernel, int process)
    {
        var topic = TopicWrittenBy(_script.Bursts[kernel.Processes[process].Burst].Then);
        if (topic is not null && !jobs.Queues.MayWrite(topic.Index))
        {
            jobs.Queues.AwaitRoom(topic.Index, process);
            kernel.Block(process);
        }
        else if (TryFinishBurst(ref kernel, process))
        {
            kernel.Proceed(process);
        }
        else
        {
            kernel.Block(process);
        }
    }

    /// <summary>
    /// Does the write or sets the timer with which a process's burst ends, and goes on to its next burst.
    /// </summary>
    /// <returns>Whether the process can run that burst now.</returns>
    public bool TryFinishBurst(ref Kernel kernel, int process)
    {
        ref var entity = ref kernel.Processes[process];
        Signal(ref kernel, _script.Bursts[entity.Burst].Then, process);
        entity.Burst++;
        if (entity.Burst >= entity.EndBurst)
        {
            End(ref kernel, process);
            return false;
        }

        var wait = _script.Bursts[entity.Burst].Wait;
        jobs.Workers[process].Status = WorkerStatus.Runnable;
        if (wait.Kind == SyncKind.None)
            return true;
        if (!TryPass(ref kernel, wait, process))
        {
            // The wait for an expiry comes before its job.
            if (kernel.Now >= _replays[process].TimerRelease)
                _replays[process].FirstBlockInJob ??= kernel.Now;
            return false;
        }

        NoteEndOfWait(process, kernel.Now);
        return true;
    }

    /// <summary>
    /// Notes that what a process waited for has come. That is a read for the chains that begin with it.
    /// </summary>
    public void NoteEndOfWait(int process, long now)
    {
        _replays[process].HasWaited = true;
        _replays[process].LastRead = now;
    }

    /// <summary>Moves a server to the burst that serves the request which arrived first.</summary>
    /// <returns>Whether any request has arrived. A server that expects no more has ended.</returns>
    public bool TryTakeRequest(ref Kernel kernel, int server)
    {
        var earliestArrival = Moment.Never;
        Client? earliestClient = null;
        var expectsMore = false;
        foreach (var client in _script.Clients[server])
        {
            var inbox = jobs.Queues.InboxAt(client.Channel);
            if (inbox.Taken >= client.Bursts.Count)
                continue;

            expectsMore = true;
            if (inbox.Count > 0 && jobs.Queues[inbox.Messages.First].Arrival.IsBefore(earliestArrival))
            {
                earliestClient = client;
                earliestArrival = jobs.Queues[inbox.Messages.First].Arrival;
            }
        }

        if (earliestClient is null)
        {
            jobs.Workers[server].Status = WorkerStatus.AwaitsRequest;
            if (!expectsMore)
                End(ref kernel, server);
            return false;
        }

        kernel.Processes[server].Burst = earliestClient.Bursts[(int)jobs.Queues.InboxAt(earliestClient.Channel).Taken];
        jobs.Queues.Take(ref kernel.Calendar, earliestClient.Channel, jobs.Workers[server].Job);
        return true;
    }

    private TopicNode? TopicWrittenBy(SyncPoint point) =>
        point.Kind switch
        {
            SyncKind.Channel => jobs.Graph.Topics[point.Index],
            SyncKind.Topic => jobs.Graph.TopicAt(_script.TopicWrites[point.Index].Topic),
            _ => null,
        };

    private void Signal(ref Kernel kernel, SyncPoint point, int process)
    {
        if (TopicWrittenBy(point) is { } topic)
        {
            Write(ref kernel, point, topic, process);
        }
        else if (point.Kind == SyncKind.PeriodicTimer)
        {
            var task = jobs.Tasks[point.Index];
            var latency = state.Hosts[kernel.Processes[process].Host].TimerLatency;
            var firstDelay = Picoseconds.Add(Picoseconds.Add(task.Settings.Offset, task.Settings.Period), latency);
            task.NextDue = kernel.Calendar.After(firstDelay);
        }
        else
        {
            kernel.Mailboxes.Signal(ref kernel.Calendar, point, process);
        }

        // The outputs of a process are its writes. A process that never writes has only the ends of its bursts.
        if (point.Kind is SyncKind.Channel or SyncKind.Topic || !_script.WritesByProcess[process])
            jobs.Chains.NoteOutput(jobs.Workers[process].Job, kernel.Now);
    }

    private void Write(ref Kernel kernel, SyncPoint point, TopicNode topic, int process)
    {
        // A process that never waits makes its data anew from each write to the next.
        var job = jobs.Workers[process].Job;
        jobs.Chains.NoteFirstRead(job, _replays[process].LastRead, topic);
        if (!_replays[process].HasWaited)
            _replays[process].LastRead = kernel.Now;

        if (point.Kind == SyncKind.Topic)
        {
            var outlet = jobs.Graph.OutletOf(topic, jobs.Graph.PartyOfProcess(process));
            jobs.Queues.Write(ref kernel.Calendar, new(outlet, _script.TopicWrites[point.Index].Bytes), job, process);
        }
        else if (topic.Inboxes.Count == 0)
        {
            // No process reads the channel, so it needs no queue.
            kernel.Mailboxes.Signal(ref kernel.Calendar, point, process);
        }
        else
        {
            var number = kernel.Mailboxes.CountWrite(point.Index);
            jobs.Queues.Write(
                ref kernel.Calendar,
                new(point.Index, _script.MessageBytes[number]),
                job,
                process,
                number
            );
        }
    }

    private bool TryPass(ref Kernel kernel, SyncPoint point, int process)
    {
        switch (point.Kind)
        {
            case SyncKind.Channel:
                return jobs.Queues.TakeOrAwait(ref kernel.Calendar, point.Index, process);
            case SyncKind.Topic:
                return TryReadTopic(ref kernel, jobs.Graph.TopicAt(point.Index), process);
            case SyncKind.Request:
                return TryTakeRequest(ref kernel, process);
        }

        kernel.Calendar.MakeRoom();
        var isDue =
            point.Kind == SyncKind.PeriodicTimer
                ? TryTakeExpiry(ref kernel, jobs.Tasks[point.Index], process)
                : kernel.Mailboxes.TryPass(ref kernel.Calendar, point, process);
        if (!isDue)
            jobs.Workers[process].Status = WorkerStatus.AwaitsTime;
        return isDue;
    }

    private bool TryReadTopic(ref Kernel kernel, TopicNode topic, int process)
    {
        var inbox = jobs.Graph.InboxOf(topic, jobs.Graph.PartyOfProcess(process));
        if (!topic.IsLastValue)
            return jobs.Queues.TakeOrAwait(ref kernel.Calendar, inbox, process);

        jobs.Queues.Poll(ref kernel.Calendar, [new(inbox, MostMessages: 1)], jobs.Workers[process].Job);
        return true;
    }

    /// <summary>Begins the job for the oldest expiry of a periodic timer that has had no handler yet.</summary>
    private bool TryTakeExpiry(ref Kernel kernel, TaskState task, int process)
    {
        var now = kernel.Now;
        EndTimerJob(process, now);

        var due = task.NextDue;
        var period = task.Settings.Period;
        var skipsLateExpiries = task.Settings.ActivationLimit == 1;
        var skipped = skipsLateExpiries ? Math.Max(now - due, 0) / period : 0;
        task.NoteSkipped(skipped);
        task.NextDue = Picoseconds.Add(due + (skipped * period), period);

        _replays[process].TimerTask = task.Node.Index;
        _replays[process].TimerRelease = due;
        _replays[process].FirstBlockInJob = null;
        if (due > now)
            kernel.Calendar.ScheduleUnplanned(due, process);
        return due <= now;
    }

    private void EndTimerJob(int process, long end)
    {
        var replay = _replays[process];
        if (replay.TimerTask == None)
            return;

        jobs.Tasks[replay.TimerTask].NoteEnd(replay.TimerRelease, end);
        if (jobs.Log is not null && state.Log!.Overlaps(replay.TimerRelease, end))
            jobs.Log.Add(new(replay.TimerTask, process, replay.TimerRelease, end));
    }

    private void End(ref Kernel kernel, int process)
    {
        // What follows the last job, such as a wait for other threads to end, is no part of it.
        EndTimerJob(process, _replays[process].FirstBlockInJob ?? kernel.Now);
        jobs.Workers[process].Status = WorkerStatus.Idle;

        // A process whose last write had to wait ends after its last slice.
        kernel.Processes[process].SliceEnd = kernel.Now;
        Unfinished--;
        if (Unfinished == 0 && jobs.Graph.EndlessCause is not null)
            jobs.End = JobEvent.BeforeLateEventsAt(Math.Max(kernel.Now, jobs.LeastDuration));
    }

    private struct ReplayState
    {
        public bool HasWaited;

        /// <summary>When the data that the process writes next was read.</summary>
        public long LastRead;

        /// <summary>The task of the periodic timer whose job the process is in, if it is in one.</summary>
        public int TimerTask;

        public long TimerRelease;

        /// <summary>When the process first had to wait in that job, if it has had to.</summary>
        public long? FirstBlockInJob;
    }
}
