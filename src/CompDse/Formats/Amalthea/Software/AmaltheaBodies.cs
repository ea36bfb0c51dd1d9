using static CompDse.AmaltheaItem;

namespace CompDse;

/// <summary>The body of an Amalthea process as a task has it.</summary>
/// <param name="Events">The events, in order.</param>
/// <param name="IsTimed">Whether the job reads at its release and writes at the end of its period.</param>
/// <param name="HasWidenedReads">Whether every job makes reads that only some jobs of the process make.</param>
internal sealed record AmaltheaBody(List<BodyEvent> Events, bool IsTimed, bool HasWidenedReads);

/// <summary>Turns the items of processes into the bodies of tasks.</summary>
internal sealed class AmaltheaBodies(AmaltheaRemarks remarks, AmaltheaWork work, AmaltheaTopics topics)
{
    private long _listedValues;

    /// <param name="process">The process.</param>
    /// <param name="allocated">The cores to which it is allocated, if it is.</param>
    public AmaltheaBody Of(AmaltheaProcess process, List<AmaltheaCore> allocated)
    {
        // An implicit access works on a copy, which is made when the job starts and written back when it ends.
        var copied = process.Items.OfType<Access>().Where(access => ImplementationOf(access) == "implicit").ToList();
        var isCopied = copied.ToHashSet<AmaltheaItem>();
        List<AmaltheaItem> inOrder =
        [
            .. copied.Where(access => !access.IsWrite).DistinctBy(access => access.Data),
            .. process.Items.Where(item => !isCopied.Contains(item)),
            .. copied.Where(access => access.IsWrite).DistinctBy(access => access.Data),
        ];

        List<BodyEvent> events = [];
        var hasWidenedReads = false;
        foreach (var item in Convert(inOrder, process, allocated))
        {
            if (item is Converted converted)
            {
                events.Add(converted.Event);
                continue;
            }

            var merged = Merge((Alternatives)item, process, place: events.Count);
            hasWidenedReads |= merged.Exists(next => next.Kind is BodyEventKind.Read or BodyEventKind.Poll);
            events.AddRange(merged);
        }

        if (hasWidenedReads)
        {
            remarks.Assumed(
                "every job of {0} makes the reads that only some of its jobs make, which may shorten chains.",
                process.Element
            );
        }

        RemarkOnNestedCopies(process);
        return new(events, IsTimed(process), hasWidenedReads);
    }

    private static string? ImplementationOf(Access access) => access.Element.Text("implementation");

    private List<AmaltheaItem> Convert(List<AmaltheaItem> items, AmaltheaProcess process, List<AmaltheaCore> allocated)
    {
        return [.. items.SelectMany(ConvertOne)];

        IEnumerable<AmaltheaItem> ConvertOne(AmaltheaItem item) =>
            item switch
            {
                Alternatives choice =>
                [
                    choice with
                    {
                        Paths = choice.Paths.ConvertAll(path => Convert(path, process, allocated)),
                    },
                ],
                Execution execution => work.Of(execution.Element, allocated)
                    .Select(cycles => new Converted(new(BodyEventKind.Compute) { Work = cycles })),
                _ => topics.EventsOf(item, process).Select(next => new Converted(next)),
            };
    }

    private void RemarkOnNestedCopies(AmaltheaProcess process)
    {
        var nested = Within(process.Items.OfType<Alternatives>()).OfType<Access>();
        if (nested.Any(access => ImplementationOf(access) == "implicit" && topics.EventsOf(access, process).Any()))
        {
            remarks.Assumed(
                "the implicit accesses of {0} within a switch or behind a counter happen there, "
                    + "and not at the job's start or end.",
                process.Element
            );
        }
    }

    private List<BodyEvent> Merge(Alternatives choice, AmaltheaProcess process, int place)
    {
        var merger = new AmaltheaPathMerger(choice, remarks, new RandomStream(DrawStream.IdOf(process.Name, place)));
        _listedValues += merger.Effort;
        if (_listedValues > Limits.AmaltheaPathValues)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"the switches and counters of this model need more than {Limits.AmaltheaPathValues} values. "
                    + "Replace some of them by ticks with a distribution.",
                choice.Element.Location
            );
        }

        return merger.Events();
    }

    /// <summary>
    /// A logical execution time holds for all reads and writes of a task, and so for its triggers too.
    /// </summary>
    private bool IsTimed(AmaltheaProcess process)
    {
        var communicating = Within(process.Items).Where(item => topics.EventsOf(item, process).Any()).ToList();
        var timedCount = communicating.Count(item => item is Access access && ImplementationOf(access) == "timed");
        if (timedCount > 0 && timedCount < communicating.Count)
        {
            remarks.Unmodelled(
                "the timed accesses of {0} beside other communication. They are direct.",
                process.Element
            );
        }

        return timedCount > 0 && timedCount == communicating.Count;
    }
}
