namespace CompDse.Traces;

/// <summary>
/// Turns each pool that a <see cref="SharingFile"/> names into one process with several workers. docs/shared-memory.md
/// has the rules.
/// </summary>
internal sealed class PoolDerivation(TracedMode mode, ModeTasks tasks)
{
    private readonly ModePools _pools = new();

    public ModePools Apply()
    {
        foreach (var host in mode.Hosts)
        {
            var file = SharingFile.Beside(host.Settings);
            _pools.Doubted.UnionWith(file.Unseen.Select(name => mode.Processes[IndexOf(name, host, file)]));

            // A pool that another feeds comes first, so that the feeder's jobs can write to its topic.
            var downstreamFirst = file.Pools.OrderByDescending(stated => Cut(stated).Jobs.FirstOrDefault()?.PutAt);
            foreach (var stated in downstreamFirst.ToList())
                Add(Cut(stated), file.Location);

            TracedPool Cut(StatedPool stated) =>
                new(mode, stated.Workers.ConvertAll(name => IndexOf(name, host, file)), stated.Jobs);
        }

        return _pools;
    }

    private void Add(TracedPool pool, Location statedAt)
    {
        var first = pool.Workers[0];
        var runsTasks = pool.Workers.Exists(worker => tasks.AreRunBy(new(worker.Name, worker.Host.Name)));
        var obstacle = runsTasks ? "they run tasks of their own" : pool.FindObstacle();
        if (obstacle is null)
        {
            new PoolTask(pool, mode, tasks, _pools).AddToModel();
            return;
        }

        _pools.Doubted.UnionWith(pool.Workers);
        var warning =
            $"'{first.Name}' and {pool.Workers.Count - 1} more are a pool, but not in the model, as {obstacle}. "
            + "Each keeps the jobs that it took, so record on as many cores as the design has.";
        mode.Findings.AddVerbatim(new(ErrorCode.Recording, warning, statedAt));
    }

    private int IndexOf(string name, TracedHost host, SharingFile file)
    {
        var index = mode.Processes.FindIndex(process => process.Host == host && process.Name == name);
        if (index >= 0)
            return index;

        throw new CompDseException(
            ErrorCode.SettingsFile,
            $"the host's execution trace has no thread '{name}'. Correct or remove the name.",
            file.Location
        );
    }
}
