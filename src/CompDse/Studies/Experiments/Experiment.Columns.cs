namespace CompDse;

// The columns that an experiment takes without being asked: the standard measures, and the margins of means.
public sealed partial class Experiment
{
    /// <summary>The most values of one axis that are tried for the columns that they need.</summary>
    private const int MostValuesTried = 100;

    /// <summary>Adds the columns that a design needs and that the experiment does not have yet.</summary>
    private Experiment WithColumnsFor(Design design)
    {
        var experiment = design.IsReplicated ? new Experiment(_state with { Replicated = design }) : this;
        foreach (var measure in design.Kind.StandardMeasuresOf(design))
            experiment = experiment.Taking(measure.Probe);
        foreach (var column in Columns.Where(column => ColumnOf(column.Probe with { IsMargin = true }) < 0))
            experiment = experiment.WithMarginOf(column);
        return experiment;
    }

    /// <summary>
    /// A parameter of a task may bring in the first deadline or the first random draw, as a jitter does.
    /// </summary>
    private Experiment WithColumnsFor(Axis axis)
    {
        if (Base.Workload.TaskSet.IsEmpty || !axis.IsBuiltIn)
            return this;

        var experiment = this;
        for (var value = 0; value < Math.Min(axis.Labels.Length, MostValuesTried); value++)
        {
            if (TryApply(axis, value) is { } design)
                experiment = experiment.WithColumnsFor(design);
        }

        return experiment;
    }

    private Experiment WithMarginOf(NamedMeasure measure)
    {
        if (_state.Replicated?.HasMarginFor(measure.Probe) != true)
            return this;

        return Add(new NamedMeasure(measure.Name + Probe.MarginSuffix, measure.Probe with { IsMargin = true }));
    }

    private Design? TryApply(Axis axis, int value)
    {
        try
        {
            return axis.Apply(Base, value);
        }
        catch (CompDseException)
        {
            // The value may need an earlier axis. If it is wrong, its point reports that.
            return null;
        }
    }
}
