namespace CompDse;

/// <summary>One piece of work of a run. It can be saved as it goes, and shared among machines.</summary>
internal interface IJob
{
    /// <summary>The name of the experiment, or null for the one job of a command line.</summary>
    string? Name { get; }

    /// <summary>The line at which errors and warnings about the job are reported, if there is one.</summary>
    Location Location { get; }

    /// <summary>How the names of the job's checkpoints begin.</summary>
    string FileName { get; }

    /// <summary>A hash of every input that affects the result.</summary>
    string Fingerprint { get; }

    /// <summary>Whether the result depends on the number of shards.</summary>
    bool HasIslands { get; }

    /// <summary>
    /// The kind of folder that <c>--output</c> writes. A run never replaces a folder of another kind.
    /// </summary>
    string OutputKind { get; }

    /// <summary>Throws for options that the job cannot follow. It is called before any work is done.</summary>
    void CheckOptions();

    /// <summary>Does one shard of the work, only for what the context saves of it.</summary>
    void RunShard(Shard shard, RunContext context);

    /// <summary>Gets all shares of the work from the source, and joins them.</summary>
    IOutcome Run(ShareSource source);

    /// <summary>Writes the simulator project that the options ask for, if they do.</summary>
    void ExportProject(IOutcome outcome, RunLog log) { }

    /// <summary>Does something for the job, and reports whatever goes wrong as an error of the job.</summary>
    T Guard<T>(Func<T> action) => action();
}
