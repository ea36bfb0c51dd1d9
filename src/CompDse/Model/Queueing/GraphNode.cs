namespace CompDse;

/// <summary>
/// A step with its place in a <see cref="StepGraph"/>. The nodes of the step's bodies are numbered directly after it.
/// </summary>
/// <param name="Step">What a job does at this node.</param>
/// <param name="Class">The index of the job class whose route has this node.</param>
/// <param name="Subject">The index of the step's station, or of the job class that the step starts.</param>
/// <param name="Column">The node's column in a drawing of the network.</param>
/// <param name="Row">The node's row in a drawing of the network.</param>
internal sealed record GraphNode(Step Step, int Class, int Subject, int Column, int Row)
{
    /// <summary>The slot of <see cref="Targets"/> that holds the next step, except in a branch.</summary>
    public const int NextSlot = 0;

    /// <summary>The slot of <see cref="Targets"/> that holds the start of the first body, except in a branch.</summary>
    public const int FirstBodySlot = 1;

    /// <summary>
    /// The indices of the nodes that this node leads to. A branch has one target for each alternative, and a sink or a
    /// return has none. Any other node has the next step, and then the first step of each body.
    /// </summary>
    public int[] Targets { get; } = new int[CountTargets(Step)];

    /// <summary>For a return, the index of the fork or repetition whose body it ends.</summary>
    public int Owner { get; init; }

    public StepKind Kind => Step.Kind;

    private static int CountTargets(Step step) =>
        step.Kind switch
        {
            StepKind.Branch => step.Bodies.Length,
            StepKind.Sink or StepKind.Return => 0,
            _ => FirstBodySlot + step.Bodies.Length,
        };
}
