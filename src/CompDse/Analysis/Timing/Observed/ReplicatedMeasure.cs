namespace CompDse;

/// <summary>A measure over all replications of a design, with the value that an experiment gives it.</summary>
internal sealed class ReplicatedMeasure(Probe probe)
{
    private readonly List<object> _values = [];
    private object? _value;

    public Probe Probe => probe;

    /// <summary>
    /// The value, or <see cref="NoValue"/> if no replication had one. Read it after the last has been added.
    /// </summary>
    public object Value => _value ??= ReplicatedValue.Of(probe, _values);

    /// <summary>The value's range, if the model has several runs.</summary>
    public ValueRange? Range { get; private set; }

    /// <summary>Half the width of the value's 95% confidence interval.</summary>
    public object Margin => field ??= ReplicatedValue.Of(probe with { IsMargin = true }, _values);

    public void Add(object value) => _values.Add(value);

    /// <summary>Replaces the typical run's value by what all runs of the model give.</summary>
    public void SetOverRuns(object median, ValueRange? range)
    {
        _value = median;
        Range = range;
    }
}
