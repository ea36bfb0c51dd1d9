namespace CompDse;

/// <summary>A measure under the name of its column.</summary>
internal sealed record NamedMeasure(string Name, Probe Probe);
