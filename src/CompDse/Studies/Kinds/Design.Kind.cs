namespace CompDse;

public sealed partial class Design
{
    /// <summary>The design's kind of model. This is the one list of the kinds.</summary>
    internal IModelKind Kind =>
        Declaration switch
        {
            QueueingDesign => QueueingModelKind.Instance,
            FlowDesign => FlowModelKind.Instance,
            _ => WorkloadModelKind.Instance,
        };

    /// <inheritdoc cref="IModelKind.IdentityOf"/>
    internal string Identity => Kind.IdentityOf(this);
}
