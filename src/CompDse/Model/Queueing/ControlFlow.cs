using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// The steps that a <see cref="Route"/> and an <see cref="Activity"/> have in common. Every method returns a longer
/// one.
/// </summary>
/// <typeparam name="TSelf">Which of the two it is.</typeparam>
public abstract class ControlFlow<TSelf>
    where TSelf : ControlFlow<TSelf>
{
    private const double Tolerance = 1e-6;

    private protected ControlFlow(ImmutableList<Step> steps) => Steps = steps;

    internal ImmutableList<Step> Steps { get; }

    /// <summary>Takes the steps of another.</summary>
    public TSelf Then(TSelf next) => With(Steps.AddRange(next.Steps));

    /// <summary>Waits, in order of arrival, until the pool has that many tokens, and takes them.</summary>
    public TSelf Allocate(TokenPool pool, int tokens = 1) =>
        Add(new(StepKind.Allocate) { Station = pool, Count = Positive(tokens, pool) });

    /// <summary>Puts tokens into the pool, whoever took them.</summary>
    public TSelf Release(TokenPool pool, int tokens = 1) =>
        Add(new(StepKind.Release) { Station = pool, Count = Positive(tokens, pool) });

    /// <summary>Takes one of the alternatives, by chance. The probabilities must add up to one.</summary>
    public TSelf Branch(params IEnumerable<(double Probability, TSelf Steps)> alternatives)
    {
        var all = alternatives.ToList();
        if (
            all.Exists(each => !(each.Probability >= -Tolerance))
            || Math.Abs(all.Sum(each => each.Probability) - 1) > Tolerance
        )
        {
            var listed = string.Join(" + ", all.Select(each => FormattableString.Invariant($"{each.Probability:G6}")));
            throw new CompDseException(
                ErrorCode.Probabilities,
                $"the probabilities of a decision are {listed}. Give each 0 to 1, and have them add up to 1."
            );
        }

        return Add(
            new(StepKind.Branch)
            {
                Bodies = [.. all.Select(each => each.Steps.Steps)],
                Probabilities = [.. all.Select(each => Math.Max(0, each.Probability))],
            }
        );
    }

    /// <summary>Takes these steps with a probability, and else leaves them out.</summary>
    public TSelf Maybe(double probability, TSelf steps) => Branch((probability, steps), (1 - probability, With([])));

    /// <summary>Takes all branches at once, and joins when the last has ended.</summary>
    public TSelf Fork(params IEnumerable<TSelf> branches) =>
        branches.Select(branch => branch.Steps).ToImmutableArray() is { Length: > 0 } bodies
            ? Add(new(StepKind.Fork) { Bodies = bodies })
            : throw new CompDseException(ErrorCode.InvalidValue, "a fork has no branch. Give it at least one.");

    /// <summary>Takes steps a number of times. A fraction is the probability of one time more.</summary>
    public TSelf Repeat(double times, TSelf steps)
    {
        if (times is not (>= 0 and <= Limits.StepsInARun))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                FormattableString.Invariant($"nothing can be repeated {times} times. Give 0 to {Limits.StepsInARun}.")
            );
        }

        var whole =
            times < 1 ? (TSelf)this
            : times < 2 && steps.Steps.TrueForAll(IsPlain) ? Then(steps)
            : Add(Times((long)times));
        return times % 1 == 0
            ? whole
            : whole.Maybe(times % 1, steps.Steps.TrueForAll(IsPlain) ? steps : With([Times(1)]));

        Step Times(long count) => new(StepKind.Repeat) { Count = count, Bodies = [steps.Steps] };

        // Labels and changes of host count only inside a repetition, so steps with those need one even for a single
        // time.
        static bool IsPlain(Step step) =>
            step.Kind is not (StepKind.Mark or StepKind.GoTo or StepKind.Branch or StepKind.On or StepKind.Transfer);
    }

    /// <summary>Starts a job of a class on steps of its own, and goes on without waiting for it.</summary>
    public TSelf Start(JobClass jobs, TSelf steps) =>
        Add(new(StepKind.Start) { Name = jobs.Name, Bodies = [steps.Steps] });

    /// <summary>Names this place for <see cref="GoTo"/>.</summary>
    public TSelf Mark(string label) => Add(new(StepKind.Mark) { Name = Names.Checked(label, "label") });

    /// <summary>
    /// Goes on at a mark, which cannot be outside the present repetition, branch of a fork or started job.
    /// </summary>
    public TSelf GoTo(string label) => Add(new(StepKind.GoTo) { Name = Names.Checked(label, "label") });

    internal TSelf Add(Step step) => With(Steps.Add(step));

    private protected abstract TSelf With(ImmutableList<Step> steps);

    private static int Positive(int tokens, TokenPool pool) =>
        tokens >= 1
            ? tokens
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a step cannot move {tokens} tokens of '{pool}'. Give it at least one."
            );
}
