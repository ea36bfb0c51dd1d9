namespace CompDse;

/// <summary>A measure over all replications of a design, with the value that an experiment gives it.</summary>
internal sealed class ReplicatedMeasure(Probe probe)
{
    private readonly List<object> _values = [];

    public Probe Probe => probe;

    /// <summary>
    /// The value, or <see cref="NoValue"/> if no replication had one. Read it after the last has been added.
    /// </summary>
    public object Value => field ??= ReplicatedValue.Of(probe, _values);

    /// <summary>Half the width of the value's 95% confidence interval.</summary>
    public object Margin => field ??= ReplicatedValue.Of(probe with { IsMargin = true }, _values);

    public void Add(object value) => _values.Add(value);
}
