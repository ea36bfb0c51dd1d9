using System.Runtime.CompilerServices;

namespace CompDse;

// The event loop of a run with jobs. Here a process of the kernel is a worker.
internal ref partial struct Kernel
{
    /// <summary>Runs the loaded design until its end.</summary>
    /// <returns>The length of the run in picoseconds.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long RunJobs()
    {
        var jobs = _state.Jobs;
        JobEventHandler.Start(ref this, jobs);
        while (true)
        {
            var sliceEnd = _sliceEnds.First;
            var isSliceEnd = !Calendar.First.IsBefore(sliceEnd);
            var next = isSliceEnd ? sliceEnd : Calendar.First;
            if (!next.IsBefore(jobs.End))
                break;

            if (isSliceEnd)
                EndSliceOfWorker(jobs, sliceEnd);
            else
                HandleNextEvent(jobs);
        }

        _state.PendingEvents = Calendar.Buffer;
        return jobs.Ending.Finish(ref this);
    }

    /// <summary>Tells its scheduler that a process can go on with the core that it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Proceed(int index) => _schedulers[Processes[index].Host].Proceed(ref this, index);

    /// <summary>Tells its scheduler that a process gives up its core.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Block(int index) => _schedulers[Processes[index].Host].Block(ref this, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HandleNextEvent(JobState jobs)
    {
        Calendar.Advance();
        var subject = Calendar.Now.Subject;
        if (subject >= JobEvent.FirstSubject)
            JobEventHandler.Handle(ref this, jobs, subject);
        else if (subject >= _subjects.FirstOfFabric)
            jobs.Queues.HandleFabricEvent(ref Calendar);
        else if (subject >= _subjects.FirstTick)
            HandleEvent(subject);
        else
            JobEventHandler.EndWait(ref this, jobs, subject);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndSliceOfWorker(JobState jobs, Moment sliceEnd)
    {
        Calendar.Now = sliceEnd;
        var index = sliceEnd.Subject;
        var core = Processes[index].Core;
        if (Processes[index].Remaining > 0)
            EndQuantum(index);
        else if (Processes[index].RunsJobs)
            jobs.Executor.EndStep(ref this, index);
        else
            jobs.Replayer.EndBurst(ref this, index);

        if (_sliceEnds.Holds(core, sliceEnd))
            _sliceEnds.Set(core, Moment.Never);
    }

    // Inlining this into every scheduler would slow the runs that have no jobs.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void StartSliceOfJob(ref ProcessEntity worker, int index, long start)
    {
        var needed = Picoseconds.Add(_state.Jobs.Executor.BeginSlice(ref this, index, start), worker.Owed);

        // A critical section may have overrun the quantum.
        var length = worker.IsNonPreemptive ? needed : Math.Min(needed, Math.Max(0, worker.QuantumLeft));
        RunFor(ref worker, ref Cores[worker.Core], index, start, needed, length);
    }
}
