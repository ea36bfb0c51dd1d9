using System.Collections.Immutable;

namespace CompDse;

/// <summary>One step of a route or an activity. Each kind of step sets only the properties that it needs.</summary>
internal sealed record Step(StepKind Kind)
{
    /// <summary>The name of the step's label, job class or signal.</summary>
    public string? Name { get; init; }

    /// <summary>The centre that is visited, or the pool whose tokens are allocated or released.</summary>
    public Station? Station { get; init; }

    /// <summary>The time that the step takes, apart from any time in a queue.</summary>
    public Distribution? Time { get; init; }

    /// <summary>The number of tokens, of repetitions, or of the jobs that a source starts with.</summary>
    public long Count { get; init; } = 1;

    /// <summary>The host on which an activity continues.</summary>
    public Node? Host { get; init; }

    /// <summary>The size of the step's message.</summary>
    public DataSize Size { get; init; }

    /// <summary>
    /// The steps inside this step: one list for each alternative or branch of a fork, or a single list for a repetition
    /// or a started job.
    /// </summary>
    public ImmutableArray<ImmutableList<Step>> Bodies { get; init; } = [];

    /// <summary>The probability of each alternative in <see cref="Bodies"/>.</summary>
    public ImmutableArray<double> Probabilities { get; init; } = [];

    /// <summary>The place in an imported file that an error about this step points at.</summary>
    public Location Location { get; init; }
}
