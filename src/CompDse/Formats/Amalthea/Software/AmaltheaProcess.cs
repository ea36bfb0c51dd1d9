namespace CompDse;

/// <summary>A task or an interrupt service routine of an Amalthea model.</summary>
/// <param name="element">The process, or in a model without any the activation that its runnables share.</param>
/// <param name="name">The name of the process and of its task.</param>
/// <param name="stimuli">What releases its jobs.</param>
internal sealed class AmaltheaProcess(AmaltheaElement element, string name, List<AmaltheaElement> stimuli)
{
    public AmaltheaElement Element => element;

    public string Name => name;

    public List<AmaltheaElement> Stimuli => stimuli;

    public bool IsInterrupt => element.Type == "ISR";

    public bool IsPreemptive => element.Text("preemption") != "non_preemptive";

    /// <summary>The most jobs that may be unfinished, or null if there is no limit.</summary>
    public int? ActivationLimit
    {
        get
        {
            var limit = element.Count("multipleTaskActivationLimit");
            return limit is > 0 and < int.MaxValue ? (int)limit : null;
        }
    }

    /// <summary>What each job does.</summary>
    public List<AmaltheaItem> Items { get; } = [];

    /// <summary>The runnables that a job may call, in the order of the calls. The items must be complete.</summary>
    public List<AmaltheaElement> Runnables => field ??= [.. All<AmaltheaItem.Call>().Select(call => call.Runnable)];

    public HashSet<AmaltheaElement> Semaphores { get; } = [];

    public bool CallsInEveryJob(AmaltheaElement runnable) => Items.Contains(new AmaltheaItem.Call(runnable));

    /// <summary>The items of one kind, on any path.</summary>
    public IEnumerable<T> All<T>()
        where T : AmaltheaItem => AmaltheaItem.Within(Items).OfType<T>();
}
