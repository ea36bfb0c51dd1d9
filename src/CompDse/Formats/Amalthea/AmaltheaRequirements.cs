namespace CompDse;

/// <summary>
/// Reads the deadlines of processes and the limits of chains, and names the constraints that are not checked.
/// </summary>
internal sealed class AmaltheaRequirements
{
    private const string Unchecked = "these requirements and constraints are not checked: {0}.";

    private static readonly string[] OtherConstraints =
    [
        "affinityConstraints",
        "runnableSequencingConstraints",
        "dataAgeConstraints",
        "dataCoherencyGroups",
        "dataStabilityGroups",
        "physicalSectionConstraints",
    ];

    private static readonly string[] PropertyConstraints = ["allocationConstraints", "mappingConstraints"];

    private readonly AmaltheaDocument _document;
    private readonly Dictionary<(AmaltheaElement Subject, string Metric), long> _limits = [];

    public AmaltheaRequirements(AmaltheaDocument document)
    {
        _document = document;
        foreach (var requirement in document.All("constraintsModel", "requirements"))
            ReadRequirement(requirement);
        foreach (var constraint in document.All("constraintsModel", "timingConstraints"))
            ReadTimingConstraint(constraint);
        foreach (var constraint in OtherConstraints.SelectMany(role => document.All("constraintsModel", role)))
            WarnOfUnchecked(constraint);
        foreach (
            var constraint in PropertyConstraints.SelectMany(role => document.All("propertyConstraintsModel", role))
        )
            WarnOfUnchecked(constraint);
    }

    public long? DeadlineOf(AmaltheaProcess process) => LimitOf(process.Element, "ResponseTime");

    /// <summary>
    /// The tightest upper limit on a <c>ResponseTime</c>, or on the <c>Reaction</c> or the <c>Age</c> of a chain.
    /// </summary>
    public long? LimitOf(AmaltheaElement subject, string metric) =>
        _limits.TryGetValue((subject, metric), out var limit) ? limit : null;

    private void ReadRequirement(AmaltheaElement requirement)
    {
        var limit = requirement.One("limit");
        var isDeadline =
            requirement.Type == "ProcessRequirement"
            && limit?.Text("metric") == "ResponseTime"
            && limit.Text("limitType") != "LowerLimit";
        if (isDeadline)
            Add(requirement, _document.Target(requirement, "process"), "ResponseTime", limit!.One("limitValue"));
        else
            WarnOfUnchecked(requirement);
    }

    private void ReadTimingConstraint(AmaltheaElement constraint)
    {
        var type = constraint.Text("type");
        if (constraint.Type != "EventChainLatencyConstraint" || type is not ("Reaction" or "Age"))
        {
            WarnOfUnchecked(constraint);
            return;
        }

        Add(constraint, _document.Target(constraint, "scope"), type, constraint.One("maximum"));
        if (constraint.One("minimum")?.HasValueAboveZero() == true)
            _document.Remarks.Assumed(Unchecked, $"minimum of {constraint.Type}", constraint.Location);
    }

    private void Add(AmaltheaElement requirement, AmaltheaElement? subject, string metric, AmaltheaElement? limit)
    {
        var time = limit?.AsTime() ?? 0;
        if (time > 0 && subject is { Type: "Task" or "ISR" or "EventChain" })
            _limits[(subject, metric)] = Math.Min(time, LimitOf(subject, metric) ?? long.MaxValue);
        else
            WarnOfUnchecked(requirement);
    }

    /// <summary>The names of constraints are often mere numbers, so a warning lists their classes.</summary>
    private void WarnOfUnchecked(AmaltheaElement constraint)
    {
        var kind = constraint.One("limit")?.Text("metric") is { } metric
            ? $"{constraint.Type} on {metric}"
            : constraint.Type;
        _document.Remarks.Assumed(Unchecked, kind == "" ? constraint.Role : kind, constraint.Location);
    }
}
