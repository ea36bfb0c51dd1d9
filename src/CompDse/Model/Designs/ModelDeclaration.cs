namespace CompDse;

/// <summary>
/// The part of a design that depends on its kind of model. Each kind has one subtype. Only a workload's design has
/// processes and a platform; those of the other kinds are empty.
/// </summary>
internal abstract record ModelDeclaration
{
    /// <summary>A noun phrase for messages, such as "a queueing network".</summary>
    public abstract string Description { get; }

    /// <summary>What a program calls to evaluate one design of this kind, for messages.</summary>
    public abstract string EntryPoint { get; }

    /// <summary>Whether <see cref="Design.Seed"/> affects the results.</summary>
    public virtual bool IsSeeded => false;

    /// <summary>
    /// Whether the results are means of replications, each with the margin of its confidence interval.
    /// </summary>
    public virtual bool IsReplicated => false;

    /// <summary>Whether the design holds the values of <see cref="Variable{T}"/>s.</summary>
    public virtual bool HasVariables => false;
}

/// <summary>Marks a design whose model is its workload.</summary>
internal sealed record WorkloadDeclaration : ModelDeclaration
{
    public static WorkloadDeclaration Instance { get; } = new();

    public override string Description => "a workload";

    public override string EntryPoint => "Simulator.Run";
}
