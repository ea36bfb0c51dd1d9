using System.Collections.Immutable;

namespace CompDse;

/// <summary>The steps that a job takes through a queueing network, from its source to its sink.</summary>
public sealed class Route : ControlFlow<Route>
{
    internal Route(ImmutableList<Step> steps)
        : base(steps) { }

    /// <summary>The route without steps. Every route is built by adding steps to it.</summary>
    public static Route Empty { get; } = new([]);

    /// <summary>Waits for one of the centre's servers, and holds it for a time.</summary>
    public Route Visit(Centre centre, Distribution time) => Add(new(StepKind.Visit) { Station = centre, Time = time });

    private protected override Route With(ImmutableList<Step> steps) => new(steps);
}
