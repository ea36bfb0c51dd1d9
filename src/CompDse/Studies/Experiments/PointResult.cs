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
    /// <exception cref="CompDseException">The point is unstable.</exception>
    public Duration Makespan => (Duration)ValueOf(0);

    /// <summary>
    /// False for a queueing network that reaches no steady state. Such a point has no values, and meets no requirement.
    /// </summary>
    public bool IsStable => Instability is null;

    /// <summary>The design that was run.</summary>
    public Design Design => _experiment.DesignAt(Choices);

    /// <summary>Each axis's value at this point, as text.</summary>
    public IReadOnlyDictionary<string, string> Settings =>
        new OrderedDictionary<string, string>(_experiment.SettingsAt(Choices));

    internal int[] Choices { get; }

    /// <summary>One for each of the experiment's columns. All are <see cref="Unstable"/> if the point is.</summary>
    internal object[] Values { get; }

    internal Unstable? Instability => Values[0] as Unstable;

    /// <summary>
    /// Whether a search saw without simulating the point that it is unstable, so that the point cost no evaluation.
    /// </summary>
    internal bool IsRuledOut { get; init; }

    /// <summary>The value of a measure that the experiment declared.</summary>
    /// <exception cref="CompDseException">
    /// The point is unstable, or the experiment did not take the measure.
    /// </exception>
    public T Read<T>(Measure<T> measure)
        where T : struct =>
        _experiment.ColumnOf(measure.Probe) is >= 0 and var column
            ? (T)ValueOf(column)
            : throw new CompDseException(
                ErrorCode.InvalidMeasure,
                "the experiment did not take this measure. Add it with Measure before running."
            );

    /// <summary>Runs the design again, to find its critical path.</summary>
    public Explanation Explain() => Explanation.Of(Design);

    /// <summary>The C# expression that declares the design, starting from the one that was traced.</summary>
    public string ToCode() => WorkloadComment() + DesignCode.Of(Design);

    /// <summary>Says which point this is, and why it is unstable.</summary>
    internal Problem InstabilityProblem() =>
        new(ErrorCode.Overload, $"at {Wording.Settings(Settings)}: {Instability!.Reason}");

    private object ValueOf(int column) => IsStable ? Values[column] : throw new CompDseException(InstabilityProblem());

    // The code starts from a variable 'workload', which alone would not say what an axis has made of the workload.
    private string WorkloadComment()
    {
        var workload = Design.Workload;
        if (workload.Trace is not null || workload == _experiment.Base.Workload)
            return "";

        var functions = _experiment
            .Axes.Where(axis => !axis.IsBuiltIn)
            .Select(axis => $"{axis.Name}={Settings[axis.Name]}");
        return Problem.Printable($"// The workload is that of {string.Join(", ", functions)}.") + "\n";
    }
}
