using System.Globalization;
using System.IO.Enumeration;

namespace CompDse.Traces.Following;

/// <summary>Chooses the threads of a kernel trace that become the processes of a model.</summary>
/// <param name="hosts">The threads of each host.</param>
/// <param name="source">The trace, for errors and findings.</param>
internal sealed class ThreadChoice(List<List<TracedThread>> hosts, Location source)
{
    /// <summary>A program did real work if it ran for at least one part in this many of all programs' time.</summary>
    private const int PartsOfRealWork = 1000;

    private const int MostNamesListed = 8;

    private const string BusyPrograms = "the programs that did real work";

    private const string LateThreadWarning =
        "Any of them that a timer wakes near the end of the trace holds the makespan there under every design.";

    private const string HowToChoose =
        "Choose threads with --thread or --ancestor, or a build item's Threads or Ancestors; 'compdse inspect' lists them all.";

    /// <summary>The names that a tracer's child has before it executes the traced command.</summary>
    private static readonly string[] StarterNames = ["perf", "perf-exec", "trace-cmd", "lttng-record-tr"];

    private static readonly string[] TracerNames =
    [
        .. StarterNames,
        "lttng*",
        "atrace",
        "traced",
        "traced_probes",
        "tracebox",
    ];

    private readonly List<TracedThread> _all = [.. hosts.SelectMany(threads => threads)];

    /// <summary>The chosen threads of all hosts. Each has run.</summary>
    public HashSet<TracedThread> Choose(DerivationOptions options, Findings findings)
    {
        if (options.Threads.Count + options.Ancestors.Count == 0)
            return ChooseByDefault(findings);

        var ancestors = options.Ancestors.SelectMany(FindMatches);
        var chosen = options
            .Threads.SelectMany(FindMatches)
            .Concat(WithDescendants(ancestors))
            .Where(HasRun)
            .ToHashSet();
        return chosen.Count > 0 ? chosen : throw NothingChosen("none of the chosen threads runs in this trace");
    }

    private static bool HasRun(TracedThread thread) => thread.RunningTime > 0;

    private static double TimeOf(IEnumerable<TracedThread> threads) =>
        threads.Sum(thread => (double)thread.RunningTime);

    private static bool Matches(string pattern, string name) =>
        FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false)
        || name == KernelThreadName.Cut(pattern);

    private static bool IsTracer(TracedThread thread) =>
        Array.Exists(TracerNames, pattern => Matches(pattern, thread.Name));

    private static bool IsTracedCommand(TracedThread thread) =>
        thread.Names is [var first, _, ..] && StarterNames.Contains(first) && !IsTracer(thread);

    /// <summary>The names of some threads, the busiest first.</summary>
    private static string ListNames(IEnumerable<TracedThread> threads)
    {
        var namesakes = threads.GroupBy(thread => thread.Name).ToList();
        var busiestFirst = namesakes.OrderByDescending(TimeOf);
        var listed = string.Join(", ", busiestFirst.Take(MostNamesListed).Select(group => $"'{group.Key}'"));
        return namesakes.Count > MostNamesListed ? $"{listed} and more" : listed;
    }

    private static List<TracedThread> FindBusyPrograms(List<TracedThread> threads)
    {
        var tracerProcesses = threads.Where(IsTracer).Select(thread => thread.ProcessId).ToHashSet();
        var programs = threads.FindAll(thread => !thread.IsKernelThread && !tracerProcesses.Contains(thread.ProcessId));
        var leastTime = TimeOf(programs) / PartsOfRealWork;

        // A trace need not show the processes, so threads of one name count together too.
        var groups = programs
            .GroupBy(thread => thread.ProcessId)
            .Concat<IEnumerable<TracedThread>>(programs.GroupBy(thread => thread.Name));

        // The threads that made the busy ones hold them together, however little they ran.
        var busy = new HashSet<TracedThread>();
        foreach (var program in groups.Where(group => TimeOf(group) >= leastTime).SelectMany(group => group))
        {
            var thread = program;
            while (busy.Add(thread) && thread is { WasForked: true, Parent: { } parent })
                thread = parent;
        }

        return programs.FindAll(thread => busy.Contains(thread) && HasRun(thread));
    }

    private HashSet<TracedThread> ChooseByDefault(Findings findings)
    {
        var chosen = new HashSet<TracedThread>();
        var reasons = new List<string>();
        foreach (var threads in hosts)
        {
            // A tracer is often given 'sleep', only to trace the other programs for so long.
            var command = WithDescendants(threads.Where(IsTracedCommand)).Where(HasRun).ToList();
            var hasCommand = command.Exists(thread => thread.Name != "sleep");
            chosen.UnionWith(hasCommand ? command : FindBusyPrograms(threads));
            reasons.Add(hasCommand ? "the command that the tracer started" : BusyPrograms);
        }

        if (chosen.Count == 0)
            throw NothingChosen("only the kernel and the tracer run in this trace");

        var cause =
            $"no threads were chosen, so the model has {string.Join(" and ", reasons.Distinct())}, "
            + $"in {Wording.Count(chosen.Count, "thread")}: {ListNames(chosen)}";
        var remedy = reasons.Contains(BusyPrograms) ? $"{LateThreadWarning} {HowToChoose}" : HowToChoose;
        findings.Add(ErrorCode.ThreadChoice, source, cause, remedy);
        return chosen;
    }

    // A new thread has its parent's name at first, so an earlier name counts only if no thread ends with that name.
    private List<TracedThread> FindMatches(string pattern)
    {
        var matches = _all.FindAll(thread =>
            Matches(pattern, thread.Name) || pattern == thread.Id.ToString(CultureInfo.InvariantCulture)
        );
        if (matches.Count == 0)
            matches = _all.FindAll(thread => thread.Names.Exists(name => Matches(pattern, name)));
        if (matches.Count > 0)
            return matches;

        var nearest = Spelling.Nearest(pattern, _all.Select(thread => thread.Name).Distinct());
        throw NothingChosen($"no thread has the name or the id '{pattern}'; the nearest name is '{nearest}'");
    }

    private HashSet<TracedThread> WithDescendants(IEnumerable<TracedThread> ancestors)
    {
        var children = _all.ToLookup(thread => thread.Parent);
        var found = new HashSet<TracedThread>();
        var pending = new Queue<TracedThread>(ancestors);
        while (pending.TryDequeue(out var thread))
        {
            if (!found.Add(thread))
                continue;

            foreach (var child in children[thread])
                pending.Enqueue(child);
        }

        return found;
    }

    private CompDseException NothingChosen(string cause)
    {
        var candidates = _all.Exists(HasRun) ? $" The busiest threads are {ListNames(_all.Where(HasRun))}." : "";
        return new(ErrorCode.ThreadChoice, $"{cause}.{candidates} {HowToChoose}", source);
    }
}
