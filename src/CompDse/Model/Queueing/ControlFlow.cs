using System.Collections.Immutable;
using static System.FormattableString;

namespace CompDse;

/// <summary>
/// The steps that a <see cref="Route"/> and an <see cref="Activity"/> have in common. Every method returns a new route
/// or activity, with the step added at its end.
/// </summary>
/// <typeparam name="TSelf"><see cref="Route"/> or <see cref="Activity"/>.</typeparam>
public abstract class ControlFlow<TSelf>
    where TSelf : ControlFlow<TSelf>
{
    /// <summary>How far rounding may move a probability below zero, or the sum of probabilities from one.</summary>
    private const double ProbabilityTolerance = 1e-6;

    private protected ControlFlow(ImmutableList<Step> steps) => Steps = steps;

    internal ImmutableList<Step> Steps { get; }

    /// <summary>Continues with the steps of <paramref name="next"/>.</summary>
    public TSelf Then(TSelf next) => With(Steps.AddRange(next.Steps));

    /// <summary>Waits, in order of arrival, until the pool has that many tokens, and takes them.</summary>
    public TSelf Allocate(TokenPool pool, int tokens = 1)
    {
        CheckTokens(pool, tokens);
        return Add(new(StepKind.Allocate) { Station = pool, Count = tokens });
    }

    /// <summary>Puts tokens into the pool. They need not be tokens that this job has taken.</summary>
    public TSelf Release(TokenPool pool, int tokens = 1)
    {
        CheckTokens(pool, tokens);
        return Add(new(StepKind.Release) { Station = pool, Count = tokens });
    }

    /// <summary>Takes one of the alternatives at random. The probabilities must add up to one.</summary>
    public TSelf Branch(params IEnumerable<(double Probability, TSelf Steps)> alternatives)
    {
        var choices = alternatives.ToList();
        var probabilities = choices.ConvertAll(choice => choice.Probability);
        CheckProbabilities(probabilities);

        var branch = new Step(StepKind.Branch)
        {
            Bodies = [.. choices.Select(choice => choice.Steps.Steps)],
            Probabilities = [.. probabilities.Select(probability => Math.Max(0, probability))],
        };
        return Add(branch);
    }

    /// <summary>Takes the steps with a probability, and otherwise skips them.</summary>
    public TSelf Maybe(double probability, TSelf steps) => Branch((probability, steps), (1 - probability, With([])));

    /// <summary>Takes all branches at once, and joins when the last has ended.</summary>
    public TSelf Fork(params IEnumerable<TSelf> branches)
    {
        var bodies = branches.Select(branch => branch.Steps).ToImmutableArray();
        if (bodies.IsEmpty)
            throw new CompDseException(ErrorCode.InvalidValue, "a fork has no branch. Give it at least one.");

        return Add(new(StepKind.Fork) { Bodies = bodies });
    }

    /// <summary>
    /// Takes the steps a number of times. The number's fraction is the probability of taking them once more.
    /// </summary>
    public TSelf Repeat(double times, TSelf steps)
    {
        if (times is not (>= 0 and <= Limits.StepsInARun))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                Invariant($"nothing can be repeated {times} times. Give 0 to {Limits.StepsInARun}.")
            );
        }

        var repeated = (TSelf)this;
        if (times >= 1)
            repeated = Then(Repetition((long)times, steps));

        var fraction = times % 1;
        if (fraction == 0)
            return repeated;

        return repeated.Maybe(fraction, Repetition(1, steps));
    }

    /// <summary>Starts a job of a class on steps of its own, and continues without waiting for that job.</summary>
    public TSelf Start(JobClass jobs, TSelf steps) =>
        Add(new(StepKind.Start) { Name = jobs.Name, Bodies = [steps.Steps] });

    /// <summary>Names this place, so that <see cref="GoTo"/> can jump to it.</summary>
    public TSelf Mark(string label) => Add(new(StepKind.Mark) { Name = Names.Checked(label, "label") });

    /// <summary>
    /// Continues at a mark. The mark must be inside the present repetition, branch of a fork or started job.
    /// </summary>
    public TSelf GoTo(string label) => Add(new(StepKind.GoTo) { Name = Names.Checked(label, "label") });

    internal TSelf Add(Step step) => With(Steps.Add(step));

    /// <summary>Makes a route or an activity that has exactly these steps.</summary>
    private protected abstract TSelf With(ImmutableList<Step> steps);

    private static void CheckTokens(TokenPool pool, int tokens)
    {
        if (tokens < 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a step cannot move {tokens} tokens of '{pool}'. Give it at least one."
            );
        }
    }

    private static void CheckProbabilities(List<double> probabilities)
    {
        var noneIsNegative = probabilities.TrueForAll(probability => probability >= -ProbabilityTolerance);
        var addUpToOne = Math.Abs(probabilities.Sum() - 1) <= ProbabilityTolerance;
        if (noneIsNegative && addUpToOne)
            return;

        var listed = string.Join(" + ", probabilities.Select(probability => Invariant($"{probability:G6}")));
        throw new CompDseException(
            ErrorCode.Probabilities,
            $"the probabilities of a decision are {listed}. Give each 0 to 1, and have them add up to 1."
        );
    }

    /// <summary>
    /// Labels and changes of host apply only inside their repetition. A body that may have either therefore needs a
    /// repetition around it even if it is taken only once.
    /// </summary>
    private static bool NeedsOwnScope(Step step) =>
        step.Kind is StepKind.Mark or StepKind.GoTo or StepKind.Branch or StepKind.On or StepKind.Transfer;

    /// <summary>The steps that take <paramref name="body"/> exactly <paramref name="count"/> times.</summary>
    private TSelf Repetition(long count, TSelf body)
    {
        if (count == 1 && !body.Steps.Exists(NeedsOwnScope))
            return body;

        var repetition = new Step(StepKind.Repeat) { Count = count, Bodies = [body.Steps] };
        return With([repetition]);
    }
}
