using System.Collections.Immutable;

namespace CompDse;

internal enum StepKind
{
    // In routes and in activities.
    Allocate,
    Release,
    Branch,
    Fork,
    Repeat,
    Start,
    Mark,
    GoTo,

    // In routes.
    Visit,

    // In activities.
    On,
    Compute,
    Wait,
    Transfer,
    Send,
    Accept,

    // Only in a compiled network: where a job begins and ends, and where a branch of a fork or a repetition ends.
    Source,
    Sink,
    Return,
}

/// <summary>One step of a route or an activity, with those of these that its kind needs.</summary>
internal sealed record Step(StepKind Kind)
{
    /// <summary>Of the label, the class or the signal.</summary>
    public string? Name { get; init; }

    public Station? Station { get; init; }

    public Distribution? Time { get; init; }

    /// <summary>Tokens, or repetitions.</summary>
    public long Count { get; init; } = 1;

    public Node? Host { get; init; }

    public DataSize Size { get; init; }

    public ImmutableArray<ImmutableList<Step>> Bodies { get; init; } = [];

    public ImmutableArray<double> Probabilities { get; init; } = [];

    public Location Location { get; init; }
}
