namespace CompDse;

/// <summary>What one design point gave.</summary>
public sealed class PointResult
{
    private readonly Experiment _experiment;

    internal PointResult(Experiment experiment, int[] choices, object[] values)
    {
        _experiment = experiment;
        Choices = choices;
        Values = values;
    }

    /// <summary>The time at which the last process ended.</summary>
    /// <exception cref="CompDseException">The point is unstable, or it is of a flow set, which has no end.</exception>
    public Duration Makespan => Read(Design.Makespan);

    /// <summary>
    /// False for a queueing network that reaches no steady state, and for flows that overload a link or a shaper. Such
    /// a point has no values, and meets no requirement.
    /// </summary>
    public bool IsStable => Instability is null;

    /// <summary>The design that was run.</summary>
    public Design Design => _experiment.DesignAt(Choices);

    /// <summary>Each axis's value at this point, as text.</summary>
    public IReadOnlyDictionary<string, string> Settings =>
        new OrderedDictionary<string, string>(_experiment.SettingsAt(Choices));

    internal int[] Choices { get; }

    /// <summary>
    /// One value for each of the experiment's columns. A value that the design lacks is a <see cref="NoValue"/>.
    /// </summary>
    internal object[] Values { get; }

    /// <summary>What the values rest on, if the model has several runs.</summary>
    internal PointSamples? Samples { get; init; }

    internal NoValue? Instability => Values[0] is NoValue { IsUnstable: true } unstable ? unstable : null;

    /// <summary>
    /// Whether a search saw without simulating the point that it is unstable, so that the point cost no evaluation.
    /// </summary>
    internal bool IsRuledOut { get; init; }

    /// <summary>
    /// The start of a message about this point, such as "at cores=2: ". It is empty if there is no axis.
    /// </summary>
    internal string MessagePrefix => Choices.Length == 0 ? "" : $"at {Wording.Settings(Settings)}: ";

    /// <summary>Whether the point has a value for a measure that the experiment declared.</summary>
    /// <returns>False if the point is unstable, or if the measure needs the bound of a flow that has none.</returns>
    /// <exception cref="CompDseException">The experiment did not take the measure.</exception>
    public bool Has<T>(Measure<T> measure)
        where T : struct => Values[ColumnOf(measure.Probe)] is not NoValue;

    /// <summary>The value of a measure that the experiment declared.</summary>
    /// <exception cref="CompDseException">
    /// The point has no such value, or the experiment did not take the measure.
    /// </exception>
    public T Read<T>(Measure<T> measure)
        where T : struct
    {
        var value = Values[ColumnOf(measure.Probe)];
        if (!IsStable)
            throw new CompDseException(InstabilityProblem());

        if (value is NoValue)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{measure}' has no value at this point, as there is no bound or the run showed none. Ask Has first."
            );
        }

        return (T)value;
    }

    /// <summary>
    /// For a model of several runs, the range in which a measure of one real rerun lies with a probability of 90%.
    /// <see cref="Read"/> gives the median of the runs.
    /// </summary>
    /// <returns>Null if fewer than two runs have a value, or if the measure is a cost, a margin or computed.</returns>
    /// <exception cref="CompDseException">The experiment did not take the measure.</exception>
    public (T Low, T High)? RangeOf<T>(Measure<T> measure)
        where T : struct => RangeAt(ColumnOf(measure.Probe)) is { } range ? ((T)range.Low, (T)range.High) : null;

    /// <summary>Runs the design of a workload again, to find its critical path.</summary>
    /// <exception cref="CompDseException">The design has tasks, topics or channels with a capacity.</exception>
    public Explanation Explain() => Explanation.Of(Design);

    /// <summary>
    /// The C# expression that declares the design, starting from the design that was traced or from the flow set.
    /// </summary>
    public string ToCode()
    {
        var design = Design;
        return OriginComment(design) + design.Kind.CodeOf(design);
    }

    internal ValueRange? RangeAt(int column) => Samples?.RangeOf(column, _experiment.Columns[column].Probe);

    /// <summary>Says which point this is, and why it is unstable.</summary>
    internal Problem InstabilityProblem() =>
        new(ErrorCode.Overload, $"at {Wording.Settings(Settings)}: {Instability!.Reason}");

    private int ColumnOf(Probe probe)
    {
        var column = _experiment.ColumnOf(probe);
        if (column < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                "the experiment did not take this measure. Add it with Measure before running."
            );
        }

        return column;
    }

    /// <summary>
    /// The code starts from a variable, which alone would not say that an axis has replaced what it holds.
    /// </summary>
    private string OriginComment(Design design)
    {
        var replaced = design.Kind.ReplacedOrigin(_experiment.Base, design);
        if (replaced is null)
            return "";

        var functions = _experiment.Axes.Where(axis => !axis.IsBuiltIn);
        var settings = functions.Select(axis => $"{axis.Name}={Settings[axis.Name]}");
        return Problem.Printable($"// The {replaced} is that of {string.Join(", ", settings)}.") + "\n";
    }
}
