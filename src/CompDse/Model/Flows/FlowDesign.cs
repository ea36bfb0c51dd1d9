namespace CompDse;

/// <summary>The declaration of a design whose model is a flow set.</summary>
/// <param name="Original">The set as it was given to the design, before any parameter changed it.</param>
internal sealed record FlowDesign(FlowSet Original) : ModelDeclaration
{
    public const string KindName = "a flow set";

    public override string Description => KindName;

    public override string EntryPoint => "FlowSet.FindWorstCases";

    public override bool IsSeeded => true;

    /// <summary>The set with the design's parameters applied.</summary>
    public FlowSet Flows { get; init; } = Original;

    /// <summary>The number of simulations in the search for worst cases, or null for the method's default.</summary>
    public int? Runs { get; init; }

    public WorstCaseMethod Method { get; init; }

    /// <inheritdoc cref="Design.Declared"/>
    public static FlowDesign Of(Design design, string user = "a worst case") =>
        design.Declared<FlowDesign>(user, KindName);

    /// <summary>A parameter that changes a design's flow set.</summary>
    public static Parameter<T> ParameterOf<T>(string name, Func<FlowSet, T, FlowSet> change, bool overlaps = false)
    {
        return new(name, Apply) { Overlaps = overlaps };

        Design Apply(Design design, T value)
        {
            var declaration = Of(design, $"'{name}'");
            return design.With(declaration with { Flows = change(declaration.Flows, value) });
        }
    }
}
