namespace CompDse;

/// <summary>What one design point gave.</summary>
public sealed class PointResult
{
    private readonly Experiment _experiment;
    private readonly int _point;

    internal PointResult(Experiment experiment, int point, Duration makespan, object[] values) =>
        (_experiment, _point, Makespan, Values) = (experiment, point, makespan, values);

    /// <summary>The time at which the last process ended.</summary>
    public Duration Makespan { get; }

    /// <summary>The design that was run.</summary>
    public Design Design => _experiment.DesignAt(_point);

    /// <summary>Each axis's value at this point, as text.</summary>
    public IReadOnlyDictionary<string, string> Settings => new OrderedDictionary<string, string>(_experiment.SettingsAt(_point));

    internal object[] Values { get; }

    /// <summary>The value of a measure that the experiment declared.</summary>
    public T Read<T>(Measure<T> measure)
        where T : struct
    {
        var index = _experiment.Measures.Select(declared => declared.Probe).ToList().IndexOf(measure.Probe);
        return index >= 0
            ? (T)Values[index]
            : throw new CompDseException(ErrorCode.InvalidMeasure, "the experiment did not take this measure. Add it with Measure before running.");
    }
}
