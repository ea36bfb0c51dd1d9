using System.Numerics;
using static CompDse.AmaltheaItem;

namespace CompDse;

/// <summary>
/// A task's body has no branches, so a switch or a counter becomes one computation with a list of values, and writes
/// that only some jobs make. The lists come from walking the paths for a number of jobs. A bound then takes the longest
/// path, and not the sum of paths that exclude each other.
/// </summary>
internal sealed class AmaltheaPathMerger
{
    /// <summary>The least length of a list in which anything is left to chance.</summary>
    private const int RandomJobs = 1000;

    /// <summary>In each so many passes, a switch takes its paths in their proportions, but in a random order.</summary>
    private const int PassesOfARound = 100;

    private readonly Alternatives _root;
    private readonly AmaltheaRemarks _remarks;
    private readonly List<BodyEvent> _events;
    private readonly List<string> _kinds;
    private readonly bool _isRandom;
    private readonly int _jobCount;
    private readonly Dictionary<Alternatives, IEnumerator<int>> _choices = new(ReferenceEqualityComparer.Instance);
    private RandomStream _random;

    public AmaltheaPathMerger(Alternatives root, AmaltheaRemarks remarks, RandomStream random)
    {
        _root = root;
        _remarks = remarks;
        _random = random;

        var items = Within([root]).ToList();
        _events = [.. items.OfType<Converted>().Select(converted => converted.Event)];
        _isRandom = items.Exists(item => item is Branching) || Works.Any(work => work.IsRandom);

        var named = Works.SelectMany(work => work.ByKind.Keys).DefaultIfEmpty("").Distinct();
        _kinds = [.. named.Where(kind => Works.All(work => work.SamplerOn(kind) is not null))];

        var period = PeriodOf(root);
        _jobCount = _isRandom ? (int)Math.Ceiling((double)RandomJobs / period) * period : period;
        Effort = (long)_jobCount * (items.Count + _kinds.Count);
    }

    /// <summary>A measure of the time and the memory that <see cref="Events"/> needs.</summary>
    public long Effort { get; }

    private IEnumerable<Work> Works => _events.Select(next => next.Work).OfType<Work>();

    /// <summary>The reads of all paths, the computation, and the writes of the path that a job takes.</summary>
    public List<BodyEvent> Events()
    {
        if (_events.Exists(next => next.Waits))
        {
            _remarks.Unmodelled(
                "the waits of {0} within a switch or behind a counter. A job goes on at once.",
                _root.Element
            );
        }

        var jobs = Enumerable.Range(0, _jobCount).Select(_ => Walk([_root]).ToList()).ToList();
        var reads = _events
            .Where(next => next.Kind is BodyEventKind.Read or BodyEventKind.Poll && !next.Waits)
            .Distinct();
        var writes = _events
            .Where(next => next.Kind == BodyEventKind.Write)
            .DistinctBy(next => next.Topic)
            .Select(write => WriteOf(write, jobs))
            .ToList();

        // Lists that are taken in turn keep the work in step with the writes and with the counters.
        var isInTurn = writes.Count > 0 || Within([_root]).Any(item => item is Counting);
        List<BodyEvent> computation = Works.Any() ? [new(BodyEventKind.Compute) { Work = WorkOf(jobs, isInTurn) }] : [];

        var early = SendsBeforeWork(jobs) ? writes.FindAll(IsSignal) : [];
        return [.. reads, .. early, .. computation, .. writes.Except(early)];
    }

    /// <summary>Whether a write may release or wake a job, so that its instant matters to response times.</summary>
    private static bool IsSignal(BodyEvent next) => next is { Kind: BodyEventKind.Write, Topic.IsLastValue: false };

    private static bool IsWork(BodyEvent next) => next.Work is not null;

    /// <summary>The passes after which all counters within an item repeat.</summary>
    private static int PeriodOf(Alternatives choice)
    {
        long period = 1;
        foreach (var inner in choice.Paths.SelectMany(path => path).OfType<Alternatives>().Select(PeriodOf))
            period = Checked((double)period / (long)BigInteger.GreatestCommonDivisor(period, inner) * inner);
        return Checked((double)period * ((choice as Counting)?.Prescaler ?? 1));

        int Checked(double passes) =>
            passes <= Limits.AmaltheaCounterPeriod
                ? (int)passes
                : throw new CompDseException(
                    ErrorCode.InputLimit,
                    $"these counters repeat only after more than {Limits.AmaltheaCounterPeriod} jobs. "
                        + "Give the rare work a task of its own.",
                    choice.Element.Location
                );
    }

    /// <summary>The least or the largest sum of some value over any path.</summary>
    private static long Extreme(
        IEnumerable<AmaltheaItem> items,
        Func<BodyEvent, long> valueOf,
        Func<IEnumerable<long>, long> pick
    ) =>
        Sum(
            items.Select(item =>
                item is Alternatives choice
                    ? pick(choice.Paths.Select(path => Extreme(path, valueOf, pick)))
                    : valueOf(((Converted)item).Event)
            )
        );

    private static long Sum(IEnumerable<long> values) => values.Aggregate(0L, Picoseconds.AddOrNever);

    private IEnumerable<BodyEvent> Walk(List<AmaltheaItem> items) =>
        items.SelectMany(item => item is Alternatives choice ? Walk(NextPathOf(choice)) : [((Converted)item).Event]);

    private List<AmaltheaItem> NextPathOf(Alternatives choice)
    {
        if (!_choices.TryGetValue(choice, out var choices))
        {
            choices = choice is Counting counter ? ChoicesOf(counter) : ChoicesOf((Branching)choice);
            _choices.Add(choice, choices);
        }

        choices.MoveNext();
        return choice.Paths[choices.Current];
    }

    private static IEnumerator<int> ChoicesOf(Counting counter)
    {
        for (var pass = 0L; pass < long.MaxValue; pass++)
            yield return pass % counter.Prescaler == counter.Offset ? 0 : 1;
    }

    private IEnumerator<int> ChoicesOf(Branching branching)
    {
        var total = branching.Weights.Sum();
        while (true)
        {
            foreach (var stratum in Enumerable.Range(0, PassesOfARound).OrderBy(_ => _random.NextBits()))
            {
                var rest = total * (stratum + _random.Next()) / PassesOfARound;
                var path = 0;
                while (path < branching.Weights.Count - 1 && rest > branching.Weights[path])
                {
                    rest -= branching.Weights[path];
                    path++;
                }

                yield return path;
            }
        }
    }

    private Work WorkOf(List<List<BodyEvent>> jobs, bool isInTurn)
    {
        if (_kinds.Count == 0)
        {
            throw _root.Element.Error(
                $"no processing unit has ticks for all paths of '{_root.Element.OwnerName}'. Give the ticks defaults."
            );
        }

        if (Works.SelectMany(work => work.Samplers).Any(sampler => sampler.Most is null))
        {
            _remarks.Unmodelled(
                "the ticks without an upper bound within a switch or behind a counter of {0}. "
                    + "The largest draw stands for the bound.",
                _root.Element
            );
        }

        var merged = new Work(onAnyCore: null);
        foreach (var kind in _kinds)
        {
            var values = CyclesOf(jobs, kind);
            var cycles = new Work(isInTurn ? Sampler.Sequence(values) : Sampler.Samples(values.Order()));
            merged = kind == "" ? cycles : merged.On(kind, cycles);
        }

        return merged;
    }

    private long[] CyclesOf(List<List<BodyEvent>> jobs, string kind)
    {
        long[] cycles =
        [
            .. jobs.Select(job =>
                Sum(job.Where(IsWork).Select(next => next.Work!.SamplerOn(kind)!.ValueOf(job: 0, _random.NextBits())))
            ),
        ];
        IncludeExtremes(
            cycles,
            next => next.Work?.SamplerOn(kind)!.Least ?? 0,
            next => next.Work?.SamplerOn(kind)!.Most ?? 0
        );
        return cycles;
    }

    private BodyEvent WriteOf(BodyEvent write, List<List<BodyEvent>> jobs)
    {
        long[] counts = [.. jobs.Select(job => job.Sum(MessagesOf))];
        IncludeExtremes(counts, MessagesOf, MessagesOf);
        if (write.Topic!.IsLastValue)
            counts = Array.ConvertAll(counts, count => Math.Min(count, 1));
        return write with { Count = counts.All(count => count == 1) ? null : Sampler.Sequence(counts) };

        long MessagesOf(BodyEvent next) =>
            next.Kind == BodyEventKind.Write && next.Topic == write.Topic ? next.Count?.Least ?? 1 : 0;
    }

    /// <summary>
    /// The bounds take the ends of a list, so these must be the ends of the model, however rare they are.
    /// </summary>
    private void IncludeExtremes(long[] values, Func<BodyEvent, long> leastOf, Func<BodyEvent, long> mostOf)
    {
        if (!_isRandom)
            return;

        var largest = Array.LastIndexOf(values, values.Max());
        var smallest = Array.IndexOf(values, values.Min());
        values[largest] = Math.Max(values[largest], Extreme([_root], mostOf, Enumerable.Max));
        values[smallest] = Math.Min(values[smallest], Extreme([_root], leastOf, Enumerable.Min));
    }

    private bool SendsBeforeWork(List<List<BodyEvent>> jobs)
    {
        var sendsBefore = jobs.Exists(job => job.SkipWhile(next => !IsSignal(next)).Any(IsWork));
        var sendsAfter = jobs.Exists(job => job.SkipWhile(next => !IsWork(next)).Any(IsSignal));
        if (sendsBefore && sendsAfter)
        {
            _remarks.Unmodelled(
                "the instants of the triggers, events and sends amid the work of a switch or a counted call of {0}. "
                    + "They follow all of that work.",
                _root.Element
            );
        }

        return sendsBefore && !sendsAfter;
    }
}
