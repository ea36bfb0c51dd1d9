namespace CompDse;

/// <summary>Turns chains of events and of processes into chains of the tasks in which those events happen.</summary>
internal sealed class AmaltheaChains(
    AmaltheaDocument document,
    AmaltheaRequirements requirements,
    List<AmaltheaTask> tasks
)
{
    private readonly AmaltheaNames _names = new();

    private readonly ILookup<AmaltheaElement, AmaltheaTask> _tasksByPart = tasks
        .SelectMany(task => PartsOf(task.Process), (task, part) => (Task: task, Part: part))
        .ToLookup(entry => entry.Part, entry => entry.Task);

    private int _eventCount;

    public List<ChainSpec> Read()
    {
        var declared = document.All("constraintsModel", "eventChains").Concat(document.All("swModel", "processChains"));
        return [.. declared.Select(ChainOf).OfType<ChainSpec>()];
    }

    /// <summary>The elements by which an event can name a process.</summary>
    private static IEnumerable<AmaltheaElement> PartsOf(AmaltheaProcess process) =>
        process.Runnables.Concat(process.Stimuli).Append(process.Element).Distinct();

    private static bool PassesData(AmaltheaTask writer, AmaltheaTask reader)
    {
        var written = writer.Body.Events.Where(next => next.Kind == BodyEventKind.Write).Select(next => next.Topic);
        var read = reader.Body.Events.Where(next => next.Kind != BodyEventKind.Write).Select(next => next.Topic);
        return written.Intersect(read.Concat(reader.Specs[0].Triggers)).Any();
    }

    /// <summary>
    /// Data that goes to an earlier runnable of a task waits for the next job, which a chain of tasks cannot show.
    /// </summary>
    private static bool GoesBack(Stop from, Stop to)
    {
        if (from.Task != to.Task)
            return false;

        var process = from.Task!.Process;
        if (from.Accesses is [{ IsWrite: true } write, ..] && to.Accesses is [.., { IsWrite: false } read])
        {
            var accesses = process.All<AmaltheaItem.Access>().ToList();
            if (write.Data == read.Data && accesses.LastIndexOf(read) < accesses.IndexOf(write))
                return true;
        }

        if (from.Runnable is null || to.Runnable is null)
            return false;

        var calls = process.Runnables;
        return calls.LastIndexOf(to.Runnable) < calls.IndexOf(from.Runnable);
    }

    /// <summary>
    /// Whether the data waits for a runnable that only some jobs call. A chain of tasks shows that wait only if the
    /// runnable itself writes for the next task.
    /// </summary>
    private static bool WaitsForCall(Stop stop, IEnumerable<Stop> later)
    {
        if (stop.Runnable is null || stop.Task!.Process.CallsInEveryJob(stop.Runnable))
            return false;

        var next = later.FirstOrDefault(other =>
            other.Task != stop.Task || (other.Runnable is not null && other.Runnable != stop.Runnable)
        );
        return next is null || next.Task == stop.Task;
    }

    private static string? WhyBroken(List<Stop> stops, List<AmaltheaTask> members)
    {
        if (stops.Count == 0 || stops.Exists(stop => stop.Task is null))
            return "an event of each belongs to no single task";
        if (members.Exists(task => task.Specs.Count > 1))
            return "a task of each has several stimuli";

        var repeatsTask = members.DistinctBy(task => task.Name).Count() < members.Count;
        if (repeatsTask || stops.Zip(stops.Skip(1), GoesBack).Contains(true))
            return "each passes through two jobs of one task";
        if (members.Zip(members.Skip(1), PassesData).Contains(false))
            return "a task of each reads nothing that the task before it writes";
        if (members.Exists(task => task.Body.HasWidenedReads))
            return "a task of each reads only in some of its jobs";
        if (stops.Where((stop, index) => WaitsForCall(stop, stops.Skip(index + 1))).Any())
            return "a runnable of each is called only in some jobs of its task";
        return null;
    }

    /// <summary>The runnable whose graph has an item, or null if the graph is that of a process.</summary>
    private static AmaltheaElement? RunnableOf(AmaltheaElement? item) =>
        item is null or { Type: "Runnable" } ? item : RunnableOf(item.Parent);

    private ChainSpec? ChainOf(AmaltheaElement chain)
    {
        if (chain.WithDescendants().Exists(IsParallel))
            return LeaveOut(chain, "each has parallel paths");

        var stops =
            chain.Type == "ProcessChain"
                ? document
                    .Targets(chain, "processes")
                    .ConvertAll(process => new Stop(OnlyOf(_tasksByPart[process]), Runnable: null))
                : [.. EventsOf(chain, depth: 0).Select(StopOf)];
        var members = stops
            .Where((stop, index) => index == 0 || stop.Task != stops[index - 1].Task)
            .Select(stop => stop.Task!)
            .ToList();
        if (WhyBroken(stops, members) is { } reason)
            return LeaveOut(chain, reason);

        var spec = new ChainSpec(_names.Claim(chain.Name), [.. members.Select(task => task.Name)])
        {
            ReactionLimit = requirements.LimitOf(chain, "Reaction"),
            AgeLimit = requirements.LimitOf(chain, "Age"),
        };
        if ((spec.ReactionLimit ?? spec.AgeLimit) is not null)
        {
            document.Remarks.Assumed(
                "the limits of {0} are held against times from the first task's read to the last task's end, "
                    + "whatever the events. "
                    + "A reaction time includes the wait for that read.",
                chain
            );
        }

        return spec;
    }

    /// <summary>
    /// Up to version 0.9.5 a chain has segments and parallel strands. Later it has items of either type.
    /// </summary>
    private static bool IsParallel(AmaltheaElement chain) =>
        chain.One("strands") is not null || (chain.Text("itemType") == "parallel" && chain.All("items").Count() > 1);

    private static T? OnlyOf<T>(IEnumerable<T?> candidates)
        where T : class => candidates.Take(2).ToList() is [var only] ? only : null;

    private ChainSpec? LeaveOut(AmaltheaElement chain, string reason)
    {
        document.Remarks.Assumed(
            $"the chains {{0}} are left out with their limits, as {reason}. Name the tasks of a path with --chain.",
            chain
        );
        return null;
    }

    /// <summary>The events in their order. A null stands for paths that are parallel.</summary>
    private List<AmaltheaElement?> EventsOf(AmaltheaElement chain, int depth)
    {
        _eventCount++;
        if (depth > Limits.NestedSteps || _eventCount > Limits.AmaltheaItems)
        {
            throw chain.Error(
                $"the chain '{chain.Name}' contains itself, or has too many parts. Remove a reference to it."
            );
        }

        if (IsParallel(chain))
            return [null];

        var items = chain.Children.Where(child => child.Role is "items" or "segments");
        var parts = items
            .Select(item => document.Target(item, "eventChain") ?? item.One("eventChain"))
            .OfType<AmaltheaElement>();
        return
        [
            .. document.Targets(chain, "stimulus"),
            .. parts.SelectMany(part => EventsOf(part, depth + 1)),
            .. document.Targets(chain, "response"),
        ];
    }

    private Stop StopOf(AmaltheaElement? happening)
    {
        if (happening is null || document.Target(happening, "entity") is not { } entity)
            return new(Task: null, Runnable: null);

        var runnable = entity.Type == "Runnable" ? entity : document.Target(happening, "runnable");
        var part = document.Target(happening, "process") ?? runnable;
        if (entity.Type is not ("Label" or "Channel"))
            return new(OnlyOf(_tasksByPart[part ?? entity]), runnable);

        var isWrite = happening.Text("eventType") is "write" or "send";
        var user = OnlyOf(part is null ? tasks.Where(task => AccessesOf(task).Count > 0) : _tasksByPart[part]);
        var accesses = user is null ? [] : AccessesOf(user);
        var accessing = OnlyOf(accesses.Select(access => RunnableOf(access.Element)).Distinct());
        return new(user, runnable ?? accessing) { Accesses = accesses };

        List<AmaltheaItem.Access> AccessesOf(AmaltheaTask task) =>
            [
                .. task
                    .Process.All<AmaltheaItem.Access>()
                    .Where(access => access.Data == entity && access.IsWrite == isWrite),
            ];
    }

    /// <summary>The task and the runnable in which an event happens, as far as they are known.</summary>
    private sealed record Stop(AmaltheaTask? Task, AmaltheaElement? Runnable)
    {
        /// <summary>The task's accesses that cause the event, if it is one of a label or a channel.</summary>
        public List<AmaltheaItem.Access> Accesses { get; init; } = [];
    }
}
