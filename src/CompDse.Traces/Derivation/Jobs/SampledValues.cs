namespace CompDse.Traces;

/// <summary>Adds the data that jobs take without waiting for it: from a socket or a pipe, or from a variable.</summary>
internal sealed class SampledValues(JobGraph graph, JobSettings settings)
{
    /// <summary>The values in memory that no event shows, and that the user has not stated.</summary>
    public List<DataPassing> Assumed { get; } = [];

    public void AddAll()
    {
        foreach (var reader in graph.Tasks)
            AddMessagesTakenBy(reader);
        foreach (var pair in settings.Sampled)
            AddStated(pair);

        var notable = graph.Tasks.FindAll(graph.NotableTasks().Contains);
        foreach (var writer in notable.FindAll(KeepsWhatItGets))
            AddAssumedReader(writer, notable);
    }

    private void AddMessagesTakenBy(InferredTask reader)
    {
        var samples =
            from job in reader.Jobs
            from sample in job.Activations.SelectMany(activation => activation.Samples)
            let writingJob = sample.Message.Sender.ActivationAt(sample.Message.Time).Job
            where writingJob is not null
            select (Job: job, sample.TakenAt, WritingJob: writingJob, sample.Message);
        foreach (var ofWriter in samples.GroupBy(sample => sample.WritingJob.Task))
        {
            var writingJobs = ofWriter.DistinctBy(sample => sample.WritingJob).Count();
            var passing = new DataPassing(ofWriter.Key, reader, DataUse.Sample)
            {
                Bytes = ofWriter.Sum(sample => sample.Message.Bytes) / writingJobs,
            };
            foreach (var sample in ofWriter)
            {
                passing.WrittenAt[sample.WritingJob] = sample.Message.Time;
                passing.ReadAt[sample.Job] = sample.TakenAt;
            }

            if (writingJobs >= InferredTask.FewestJobs)
                graph.Passings.Add(passing);
        }
    }

    private void AddStated(ThreadPair pair)
    {
        var isSeen = graph.Passings.Exists(passing => passing.Threads == pair && passing.Use == DataUse.Sample);
        var reader = Busiest(graph.Tasks.Where(task => task.Thread.Name == pair.Reader));
        var writer = Busiest(graph.Tasks.Where(task => task.Thread.Name == pair.Writer && task != reader));
        if (!isSeen && writer is not null && reader is not null)
            AddVariable(writer, reader);
    }

    /// <summary>
    /// A callback that only stores its message does little, and passes nothing on. The reader is taken to be the
    /// busiest task with another source in the same thread, or else in the same process.
    /// </summary>
    private void AddAssumedReader(InferredTask writer, List<InferredTask> readers)
    {
        var candidates = readers.FindAll(task =>
            task.Source != writer.Source
            && task.Thread.SharesMemoryWith(writer.Thread)
            && task.MeanCycles > writer.MeanCycles
        );
        if ((Busiest(candidates.Where(task => task.Thread == writer.Thread)) ?? Busiest(candidates)) is { } reader)
            Assumed.Add(AddVariable(writer, reader));
    }

    private bool KeepsWhatItGets(InferredTask task)
    {
        var passesOn = graph.Passings.Exists(passing =>
            passing.Writer == task && (passing.Use == DataUse.Sample || 2 * passing.WrittenAt.Count > task.Jobs.Count)
        );
        return !passesOn && HasDataOfAnotherProcess(task);
    }

    /// <summary>Whether a task's jobs are released by another process or by the environment, at any remove.</summary>
    public static bool HasDataOfAnotherProcess(InferredTask task) =>
        task.Trigger is { } trigger
            ? trigger.ComesFromAnotherProcess || HasDataOfAnotherProcess(trigger.Writer)
            : task.Timer is null;

    private static InferredTask? Busiest(IEnumerable<InferredTask> tasks) => tasks.MaxBy(task => task.Cycles);

    private DataPassing AddVariable(InferredTask writer, InferredTask reader)
    {
        var passing = new DataPassing(writer, reader, DataUse.Sample) { IsInMemory = true };
        foreach (var job in writer.Jobs)
            passing.WrittenAt.Add(job, job.End);
        graph.Passings.Add(passing);
        return passing;
    }
}
