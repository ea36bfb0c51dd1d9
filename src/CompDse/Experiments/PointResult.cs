using CompDse.Reporting;

namespace CompDse;

/// <summary>What one design point gave.</summary>
public sealed class PointResult
{
    private readonly Experiment _experiment;

    internal PointResult(Experiment experiment, int[] choices, object[] values) => (_experiment, Choices, Values) = (experiment, choices, values);

    /// <summary>The time at which the last process ended.</summary>
    public Duration Makespan => (Duration)Values[0];

    /// <summary>The design that was run.</summary>
    public Design Design => _experiment.DesignAt(Choices);

    /// <summary>Each axis's value at this point, as text.</summary>
    public IReadOnlyDictionary<string, string> Settings => new OrderedDictionary<string, string>(_experiment.SettingsAt(Choices));

    internal int[] Choices { get; }

    /// <summary>One for each of the experiment's columns.</summary>
    internal object[] Values { get; }

    /// <summary>The value of a measure that the experiment declared.</summary>
    public T Read<T>(Measure<T> measure)
        where T : struct => _experiment.ColumnOf(measure.Probe) is >= 0 and var column
        ? (T)Values[column]
        : throw new CompDseException(ErrorCode.InvalidMeasure, "the experiment did not take this measure. Add it with Measure before running.");

    /// <summary>Runs the design again, to find its critical path.</summary>
    public Explanation Explain() => Explanation.Of(Design);

    /// <summary>The C# expression that declares the design, starting from the one that was traced.</summary>
    public string ToCode() => DesignCode.Of(Design);
}
