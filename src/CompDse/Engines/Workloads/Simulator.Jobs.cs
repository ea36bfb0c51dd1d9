using System.Runtime.CompilerServices;

namespace CompDse;

// The runs of designs that have tasks, topics or limits on channels, or whose measures follow chains and queues.
public partial class Simulator
{
    /// <summary>The tasks, chains and queues with the results of the last run, if that was a run with jobs.</summary>
    internal JobState Jobs => _state.Jobs;

    /// <summary>Simulates a design with jobs, and records which worker ran when within a window.</summary>
    /// <param name="design">The design.</param>
    /// <param name="replication">The number of the replication.</param>
    /// <param name="from">The picoseconds at which the window begins.</param>
    /// <param name="to">The picoseconds at which the window ends.</param>
    /// <param name="mostSlices">The number of slices at which the window ends early.</param>
    /// <param name="listener">Is told of each output that carries the data of a chain.</param>
    /// <remarks>The run's processes are its workers, and its jobs are in <see cref="JobState.Log"/>.</remarks>
    internal static RecordedRun RecordJobs(
        Design design,
        int replication,
        long from,
        long to,
        int mostSlices = int.MaxValue,
        Action<ChainOutput>? listener = null
    )
    {
        var simulator = new Simulator();
        simulator.Load(design);
        var jobs = simulator.Jobs;
        jobs.Log = [];
        jobs.Chains.Listener = listener;
        simulator._state.Log = new(jobs.WorkerCount, from, to, mostSlices);
        var length = simulator.RunReplication(design, replication);
        return new(design, length, simulator._state, jobs.Entities[..jobs.WorkerCount]);
    }

    /// <summary>The picoseconds for which one of a host's cores or accelerators was busy in the last run.</summary>
    internal long BusyTimeOf(HostSpec host, int processor)
    {
        var hostIndex = _finishedDesign!.Platform.Topology.HostIndex(host.Name);
        return _state.Cores[_state.Hosts[hostIndex].FirstCore + processor].Busy;
    }

    private long RunJobs(Design design, Script script)
    {
        var workers = Jobs.Entities.AsSpan(0, Jobs.WorkerCount);
        _state.Schedulers.Load(design, _state, workers);
        var length = new Kernel(script, _state, workers, ChannelSpan).RunJobs();

        // The entity of a pool's process gets the totals of its workers.
        var processes = ProcessSpan;
        workers[..processes.Length].CopyTo(processes);
        for (var index = processes.Length; index < workers.Length; index++)
        {
            ref var process = ref processes[Jobs.Workers[index].Process];
            process.Busy += workers[index].Busy;
            process.Waited += workers[index].Waited;
            process.SliceEnd = Math.Max(process.SliceEnd, workers[index].SliceEnd);
        }

        return length;
    }

    /// <summary>Reads a measure of a task, a chain or a queue without boxing it.</summary>
    private T ReadOfJobs<T>(Probe probe)
        where T : struct
    {
        var measurement = CheckedJobMeasurement(probe);
        if (!measurement.HasValue(probe))
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{probe.Name}' has no value, as the run ended before it had any. Give a longer duration."
            );
        }

        if (typeof(T) == typeof(int))
            return Unsafe.BitCast<int, T>(measurement.Count(probe));
        if (typeof(T) == typeof(double))
            return Unsafe.BitCast<double, T>(measurement.Number(probe));
        return Unsafe.BitCast<Duration, T>(measurement.Time(probe));
    }

    /// <summary>
    /// The measurement of the last run. If that run kept no track of the measure, it is repeated first.
    /// </summary>
    private JobMeasurement CheckedJobMeasurement(Probe probe)
    {
        CheckedMeasurement(probe);
        var tracking = _finishedDesign!.Tracking(probe);
        if (tracking != _finishedDesign)
            RunReplication(tracking, _state.Replication);
        return new(Jobs, _makespan);
    }
}
