namespace CompDse;

public sealed partial class Design
{
    /// <summary>The UML file that the design was imported from, or null if it has another source.</summary>
    internal UmlModel? Uml => (Declaration as QueueingDesign)?.Source as UmlModel;
}
