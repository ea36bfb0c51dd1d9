using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Takes the workers of tasks through their jobs, step by step. A method whose name begins with Try returns whether the
/// worker can run a step now. Otherwise the worker is left idle or waiting.
/// </summary>
internal sealed class JobExecutor(JobState jobs, RunState state)
{
    private const int None = SlotQueue.None;

    private readonly WaitingJobs _waiting = new(jobs);
    private long _lastEnd;
    private int _endsAtThatInstant;
    private int _seed;

    public void Reset(Design design)
    {
        _seed = design.RandomSeed;
        _lastEnd = 0;
        _endsAtThatInstant = 0;
    }

    /// <summary>Has the first idle worker of a process take a job, if there are both.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="process">The process.</param>
    /// <param name="writer">The worker whose message may have released the job, if there is one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfferJob(ref Kernel kernel, int process, int writer = None)
    {
        var worker = jobs.FirstIdleWorker(process);
        if (worker != None && TryBeginJob(ref kernel, worker))
            kernel.WakeByMessage(worker, writer);
    }

    /// <summary>Notes that a worker has been given a core, on which it starts at a time.</summary>
    /// <returns>The picoseconds that its step still needs on that core.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long BeginSlice(ref Kernel kernel, int index, long start)
    {
        ref var worker = ref jobs.Workers[index];
        ref var entity = ref kernel.Processes[index];
        if (worker.MustPoll)
            JobEvent.ScheduleLate(ref kernel.Calendar, start, JobEventKind.Poll, index);

        // The rest of an interrupted step is scaled from the time of the whole on its last core to that on this core.
        var lastStepTime = worker.StepTime;
        worker.StepTime = CyclesOf(worker, entity) * entity.Work * kernel.Cores[entity.Core].PicosecondsPerCycle;
        if (entity.Remaining == 0)
            return Picoseconds.Round(worker.StepTime);

        // What remains of a step without work is the cost of a remote wake-up.
        return lastStepTime == 0
            ? entity.Remaining
            : Picoseconds.Scale(entity.Remaining, worker.StepTime / lastStepTime);
    }

    /// <summary>Has a worker poll its inputs, unless it has lost the core for which the event was scheduled.</summary>
    public void HandlePoll(ref Kernel kernel, int index)
    {
        ref var entity = ref kernel.Processes[index];
        if (jobs.Workers[index].MustPoll && entity.Core != None && entity.SliceStart == kernel.Now)
            Poll(ref kernel, index);
    }

    /// <summary>Handles a worker that has finished the work of its step, and still has its core.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndStep(ref Kernel kernel, int index)
    {
        ref var worker = ref jobs.Workers[index];
        ref var entity = ref kernel.Processes[index];

        // A step that takes no time ends before the late event in which it would poll.
        if (worker.MustPoll)
            Poll(ref kernel, index);

        // What could not be preempted gives way at its end, so that others get the core before the worker goes on.
        var steps = TaskOf(worker).Node.Steps;
        var endsJob = worker.Step == steps.Length - 1;
        var givesWay = entity.IsNonPreemptive && (endsJob || steps[worker.Step].Accelerator is not null);

        // A pool's worker does so too if another waits for its core, or it would overtake that worker's job for ever.
        givesWay |= endsJob && IsCoreAwaitedInPool(ref kernel, index);

        worker.WritesDone = 0;
        if (!TryFinishStep(ref kernel, index))
        {
            kernel.Block(index);
        }
        else if (givesWay || !entity.Affinity.Allows(entity.Core - state.Hosts[entity.Host].FirstCore))
        {
            kernel.Block(index);
            kernel.Wake(index);
        }
        else
        {
            entity.ContinuesJob = !endsJob;
            kernel.Proceed(index);
        }
    }

    /// <summary>Sends the message for which a worker has waited, and goes on from there.</summary>
    public bool TryResumeWrite(ref Kernel kernel, int index)
    {
        ref var worker = ref jobs.Workers[index];
        jobs.Queues.Write(
            ref kernel.Calendar,
            TaskOf(worker).WritesOf(worker.Step)[worker.WritesDone],
            worker.Job,
            index
        );
        worker.MessagesSent++;
        return TryFinishStep(ref kernel, index);
    }

    /// <summary>Writes the outputs of a job whose logical execution time is over.</summary>
    public void Publish(ref Kernel kernel, int job)
    {
        foreach (var write in jobs.Tasks[jobs.Jobs[job].Party].Node.Writes)
        {
            for (var left = CountOf(write, job); left > 0; left--)
                jobs.Queues.Write(ref kernel.Calendar, write, job, worker: None);
        }

        Retire(job, kernel.Now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TaskState TaskOf(in Worker worker) => jobs.Tasks[jobs.Jobs[worker.Job].Party];

    /// <summary>
    /// Whether another worker of a worker's process is ready, has no core, and may use this worker's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCoreAwaitedInPool(ref Kernel kernel, int index)
    {
        var process = jobs.Workers[index].Process;
        var endOfPool = jobs.FirstExtraWorker[process + 1];
        if (jobs.FirstExtraWorker[process] == endOfPool)
            return false;

        var core = kernel.Processes[index].Core - state.Hosts[kernel.Processes[index].Host].FirstCore;
        for (var other = jobs.FirstExtraWorker[process]; other < endOfPool; other++)
        {
            if (AwaitsCore(other, core))
                return true;
        }

        return AwaitsCore(process, core);
    }

    private bool AwaitsCore(int index, int coreOnHost)
    {
        ref var entity = ref jobs.Entities[index];
        return jobs.Workers[index].Status == WorkerStatus.Runnable
            && entity.Core == None
            && entity.Affinity.Allows(coreOnHost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryBeginJob(ref Kernel kernel, int index)
    {
        ref var worker = ref jobs.Workers[index];
        worker.Job = _waiting.Take(ref kernel.Calendar, worker.Process);
        if (worker.Job == None)
        {
            worker.Status = WorkerStatus.Idle;
            return false;
        }

        var task = TaskOf(worker);
        worker.Step = 0;

        ref var entity = ref kernel.Processes[index];
        if (state.Hosts[entity.Host].Scheduler == SchedulerKind.EarliestDeadline)
        {
            var deadline = Picoseconds.AddOrNever(jobs.Jobs[worker.Job].Release, task.Deadline);
            entity.Urgency = Math.Min(deadline, ProcessEntity.LeastUrgency);
        }

        return TryEnterStep(ref kernel, index, task);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryEnterStep(ref Kernel kernel, int index, TaskState task)
    {
        ref var worker = ref jobs.Workers[index];
        var step = task.Node.Steps[worker.Step];
        worker.Status = WorkerStatus.Runnable;
        worker.MustPoll = task.PollsOf(worker.Step).Length > 0 || task.MakesFirstRead(worker.Step);

        ref var entity = ref kernel.Processes[index];
        entity.Burst = task.Node.FirstStep + worker.Step;
        entity.Affinity = jobs.Steps[entity.Burst].Processors;
        entity.IsNonPreemptive = !task.Settings.IsPreemptive || step.IsCritical || step.Accelerator is not null;
        entity.ContinuesJob = false;

        if (step.Sleep is { } sleep)
        {
            var time = ValueOf(sleep, step.SleepDrawId, worker.Job);
            worker.Status = WorkerStatus.AwaitsTime;
            var delay = Picoseconds.Add(time, state.Hosts[entity.Host].TimerLatency);
            kernel.Calendar.ScheduleUnplanned(kernel.Calendar.After(delay), index);
            return false;
        }

        return step.AwaitedInbox == JobStep.NoInbox
            || jobs.Queues.TakeOrAwait(ref kernel.Calendar, step.AwaitedInbox, index);
    }

    /// <summary>Does the remaining writes of a worker's step, and goes on to its next step or its next job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFinishStep(ref Kernel kernel, int index)
    {
        ref var worker = ref jobs.Workers[index];
        var task = TaskOf(worker);
        foreach (var write in task.WritesOf(worker.Step)[worker.WritesDone..])
        {
            if (!TryFinishWrite(ref kernel, index, write))
                return false;

            worker.WritesDone++;
            worker.MessagesSent = 0;
        }

        worker.Step++;
        if (worker.Step < task.Node.Steps.Length)
            return TryEnterStep(ref kernel, index, task);

        EndJob(ref kernel, index, task);
        return TryBeginJob(ref kernel, index);
    }

    /// <summary>Sends the remaining messages of a write. Each of them needs room of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryFinishWrite(ref Kernel kernel, int index, in TopicWrite write)
    {
        ref var worker = ref jobs.Workers[index];
        var topic = jobs.Graph.Outlets[write.Outlet].Topic;
        var count = CountOf(write, worker.Job);
        while (worker.MessagesSent < count)
        {
            if (!jobs.Queues.MayWrite(topic))
            {
                jobs.Queues.AwaitRoom(topic, index);
                return false;
            }

            jobs.Queues.Write(ref kernel.Calendar, write, worker.Job, index);
            worker.MessagesSent++;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long CountOf(in TopicWrite write, int job) =>
        write.Count is { } count ? ValueOf(count, write.DrawId, job) : 1;

    private long ValueOf(Sampler sampler, ulong drawId, int job)
    {
        var number = jobs.Jobs[job].Number;
        return sampler.ValueOf(
            number,
            sampler.IsRandom ? DrawStream.Of(_seed, state.Replication, drawId).BitsOf(number) : 0
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndJob(ref Kernel kernel, int index, TaskState task)
    {
        var job = jobs.Workers[index].Job;
        var release = jobs.Jobs[job].Release;
        var now = kernel.Now;
        task.Unfinished--;
        task.NoteEnd(release, now);
        if (jobs.Log is not null && state.Log!.Overlaps(release, now))
            jobs.Log.Add(new(task.Node.Index, index, release, now));
        CheckProgress(ref kernel, task);

        // A job that overruns its logical execution time writes at its end.
        if (task.Settings.Communication != Communication.LogicalExecutionTime)
            Retire(job, now);
        else if (now - release >= task.Deadline)
            Publish(ref kernel, job);
        else
            JobEvent.Schedule(
                ref kernel.Calendar,
                Picoseconds.Add(release, task.Deadline),
                JobEventKind.Publication,
                job
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Retire(int job, long now)
    {
        jobs.Chains.NoteOutput(job, now);
        jobs.Jobs.Take(job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckProgress(ref Kernel kernel, TaskState task)
    {
        kernel.CheckEventCount();
        _endsAtThatInstant = kernel.Now == _lastEnd ? _endsAtThatInstant + 1 : 1;
        _lastEnd = kernel.Now;
        if (_endsAtThatInstant > Limits.JobsAtAnInstant)
            throw JobProblems.TimeStandsStill(task.Node, kernel.Now);
    }

    private void Poll(ref Kernel kernel, int index)
    {
        ref var worker = ref jobs.Workers[index];
        var task = TaskOf(worker);
        worker.MustPoll = false;
        if (task.MakesFirstRead(worker.Step))
            jobs.Chains.NoteFirstRead(worker.Job, kernel.Now);
        jobs.Queues.Poll(ref kernel.Calendar, task.PollsOf(worker.Step), worker.Job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long CyclesOf(in Worker worker, in ProcessEntity entity)
    {
        if (jobs.Steps[entity.Burst].FixedCycles is { } cycles)
            return cycles;

        var work = TaskOf(worker).Node.Steps[worker.Step].Work!;
        var sampler = work.ByKind.IsEmpty ? work.OnAnyCore! : work.SamplerOn(jobs.KindByCore[entity.Core])!;
        var number = jobs.Jobs[worker.Job].Number;
        return sampler.ValueOf(number, sampler.IsRandom ? jobs.Steps[entity.Burst].Draws.BitsOf(number) : 0);
    }
}
