namespace CompDse.Traces;

/// <summary>How the reader of some data uses it.</summary>
internal enum DataUse
{
    /// <summary>Each message releases a job.</summary>
    Release,

    /// <summary>Each job waits for a message that answers its own request.</summary>
    Reply,

    /// <summary>Each job takes the newest message, and never waits.</summary>
    Sample,
}

/// <summary>The data that the jobs of one task pass to those of another. It becomes a topic.</summary>
internal sealed class DataPassing(InferredTask writer, InferredTask reader, DataUse use)
{
    public InferredTask Writer { get; set; } = writer;

    public InferredTask Reader { get; set; } = reader;

    public DataUse Use { get; set; } = use;

    /// <summary>The mean size of what one job passes on.</summary>
    public long Bytes { get; init; }

    /// <summary>Whether the data stays in the memory of one process, where the trace does not show its queue.</summary>
    public bool IsInMemory { get; init; }

    public ThreadPair Threads => new(Writer.Thread.Name, Reader.Thread.Name);

    public bool ComesFromAnotherProcess => !IsInMemory && !Writer.Thread.SharesMemoryWith(Reader.Thread);

    /// <summary>When each job that passed the data on did so.</summary>
    public Dictionary<InferredJob, long> WrittenAt { get; } = [];

    /// <summary>When each job took a reply or a sample. A job that is not listed takes it at its start.</summary>
    public Dictionary<InferredJob, long> ReadAt { get; } = [];

    /// <summary>
    /// Whether a job waits for what follows from each message, so that no job may leave its message out.
    /// </summary>
    public bool IsAnswered { get; set; }

    /// <summary>The topic's name in the model, once it is known to be in the model.</summary>
    public string Name { get; set; } = "";

    public void Forget(IEnumerable<InferredJob> jobs)
    {
        foreach (var job in jobs)
        {
            WrittenAt.Remove(job);
            ReadAt.Remove(job);
        }
    }
}
