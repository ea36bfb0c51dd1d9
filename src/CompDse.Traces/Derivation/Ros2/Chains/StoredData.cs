namespace CompDse.Traces;

/// <summary>
/// The data that one callback of a node leaves in memory for another, which no trace point shows. A subscription's
/// callback that mostly publishes nothing is taken to store its message for each callback of its node that publishes,
/// unless the node has stated its links itself.
/// </summary>
internal sealed class StoredData
{
    /// <summary>A callback that publishes in at least this share of its runs passes its message on itself.</summary>
    private const double ShareOfForwarding = 0.9;

    public StoredData(List<CallbackTask> tasks)
    {
        foreach (var ofNode in tasks.Where(task => task.Callback.Node is not null).GroupBy(task => task.Callback.Node!))
            AddLinks(ofNode.Key, [.. ofNode]);
    }

    public List<StoredLink> Links { get; } = [];

    public bool IsWriter(CallbackTask task) => Links.Exists(link => link.Writer == task);

    public IEnumerable<CallbackTask> WritersFor(CallbackTask reader) =>
        Links.Where(link => link.Reader == reader).Select(link => link.Writer);

    private void AddLinks(Ros2Node node, List<CallbackTask> tasks)
    {
        var isStated = node.StatedLinks.Count > 0;
        var outputs = tasks.ToDictionary(task => task, task => task.Callback.Runs.SelectMany(OutputsOf).ToHashSet());
        foreach (var writer in tasks)
        {
            if (writer.Callback.Subscription is not { } input || Housekeeping.HasTopic(input.Topic))
                continue;
            if (!isStated && Forwards(writer.Callback))
                continue;

            var readers = tasks.Where(reader => reader != writer && outputs[reader].Any(RestsOnInput));
            Links.AddRange(readers.Select(reader => new StoredLink(writer, reader, isStated)));

            bool RestsOnInput(Ros2Publisher output) => !isStated || node.StatedLinks.Contains((input, output));
        }
    }

    private static IEnumerable<Ros2Publisher> OutputsOf(CallbackRun run) =>
        run.Publications.Select(message => message.Publisher!).Where(publisher => Housekeeping.IsData(publisher.Topic));

    private static bool Forwards(Ros2Callback callback) =>
        callback.Runs.Count(run => OutputsOf(run).Any()) >= ShareOfForwarding * callback.Runs.Count;
}

/// <summary>A callback that reads what another callback of its node has stored.</summary>
/// <param name="Writer">The task that stores.</param>
/// <param name="Reader">The task that reads.</param>
/// <param name="IsStated">Whether the node has stated the link, which is otherwise assumed.</param>
internal sealed record StoredLink(CallbackTask Writer, CallbackTask Reader, bool IsStated);
