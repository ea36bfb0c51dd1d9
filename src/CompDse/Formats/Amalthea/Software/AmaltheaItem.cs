namespace CompDse;

/// <summary>What a job of an Amalthea process does at one place of its graph, with all calls expanded.</summary>
internal abstract record AmaltheaItem
{
    /// <summary>These items and all within them.</summary>
    public static IEnumerable<AmaltheaItem> Within(IEnumerable<AmaltheaItem> items) =>
        items.SelectMany(item =>
            item is Alternatives choice ? Within(choice.Paths.SelectMany(path => path)).Prepend(item) : [item]
        );

    /// <summary>The start of a runnable, whose items follow.</summary>
    public sealed record Call(AmaltheaElement Runnable) : AmaltheaItem;

    /// <summary>Ticks, or the needs of an execution.</summary>
    public sealed record Execution(AmaltheaElement Element) : AmaltheaItem;

    /// <summary>A read or a write of a label or a channel.</summary>
    public sealed record Access(AmaltheaElement Element, AmaltheaElement Data, bool IsWrite) : AmaltheaItem;

    /// <summary>The release of a job of another process.</summary>
    public sealed record Trigger(AmaltheaProcess Target) : AmaltheaItem;

    /// <summary>Sets an event of the operating system, for one process or else for all that wait for it.</summary>
    public sealed record SetEvent(AmaltheaElement Event, AmaltheaElement? Process) : AmaltheaItem;

    public sealed record WaitEvent(AmaltheaElement Element, AmaltheaElement Event) : AmaltheaItem;

    public sealed record ClearEvent(AmaltheaElement Event) : AmaltheaItem;

    /// <summary>
    /// An event of a task's body, which the other items become once the topics and the cores are known.
    /// </summary>
    public sealed record Converted(BodyEvent Event) : AmaltheaItem;

    /// <summary>Paths of which each pass takes one.</summary>
    public abstract record Alternatives(AmaltheaElement Element, List<List<AmaltheaItem>> Paths) : AmaltheaItem;

    /// <summary>Paths that are taken by chance, in proportion to their weights.</summary>
    public sealed record Branching(AmaltheaElement Element, List<List<AmaltheaItem>> Paths, List<double> Weights)
        : Alternatives(Element, Paths);

    /// <summary>The first path is taken once in so many passes, and the second, which is empty, otherwise.</summary>
    public sealed record Counting(AmaltheaElement Element, List<List<AmaltheaItem>> Paths, long Prescaler, long Offset)
        : Alternatives(Element, Paths);
}
