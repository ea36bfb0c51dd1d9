namespace CompDse.Traces;

/// <summary>Names the chains that a trace shows, and adds what the trace shows of their times to an outline.</summary>
internal sealed class ChainOffer(Ros2Names names, StoredData stored, Ros2Trace trace, Findings findings)
{
    private readonly HashSet<string> _used = [];

    public List<ChainSpec> AddTo(ModelOutline outline, List<CallbackTask> tasks)
    {
        var paths = new ChainSearch<CallbackTask>(tasks, LinksOf(tasks), task =>
            task.Callback.Runs[0].Start
        ).Paths.ToList();
        if (paths.Count > Limits.ChainsOfATrace)
        {
            findings.Add(
                ErrorCode.SkippedInput,
                trace.Location,
                $"the trace shows {Wording.Number(paths.Count)} chains or more, "
                    + $"and the model has {Limits.ChainsOfATrace} of them",
                "Add any other with --chain, or with Chain.Named in a study."
            );
        }

        return [.. paths.Take(Limits.ChainsOfATrace).Select(members => Add(outline, members))];
    }

    private List<(CallbackTask Writer, CallbackTask Reader)> LinksOf(List<CallbackTask> tasks)
    {
        var taskOf = tasks.ToDictionary(task => task.Callback);
        var links = stored.Links.ConvertAll(link => (link.Writer, link.Reader));
        foreach (var reader in tasks)
        {
            var deliveries = reader.Callback.Runs.SelectMany(run => run.Deliveries);
            var onDataTopics = deliveries.Where(delivery => !Housekeeping.HasTopic(delivery.Subscription.Topic));
            var writers = onDataTopics.Select(delivery => delivery.Message!.Run?.Callback).OfType<Ros2Callback>();
            links.AddRange(writers.Distinct().Select(writer => (taskOf[writer], reader)));
        }

        return links;
    }

    private ChainSpec Add(ModelOutline outline, CallbackTask[] members)
    {
        var name = UniqueName.Take(
            _used,
            $"{names.OwnerOf(members[0].Callback)}-to-{names.OwnerOf(members[^1].Callback)}"
        );
        var times = TracedChain.TimesOf(
            members,
            (writer, reader) => stored.WritersFor(reader).Contains(writer),
            trace.Span.End
        );
        outline.ObservedChains.Add(times.Summarise(ModelOutline.DefaultMode, name, trace.Location));
        return new(name, [members[0].Name, .. members.Zip(members.Skip(1), NamesAfter).SelectMany(hop => hop)]);
    }

    /// <summary>A message passes its reader's transport, but what a node has stored does not.</summary>
    private string[] NamesAfter(CallbackTask writer, CallbackTask reader)
    {
        var isTransported = reader.Transport is not null && !stored.WritersFor(reader).Contains(writer);
        return isTransported ? [reader.Transport!.Name, reader.Name] : [reader.Name];
    }
}
