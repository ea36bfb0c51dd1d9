using System.Collections.Immutable;

namespace CompDse;

/// <summary>How often and for how long a network is simulated.</summary>
internal sealed record RunSettings(int Replications = 10, int Jobs = 20_000, int Seed = 1)
{
    /// <summary>A closed class's jobs all start together, so each must have gone round first.</summary>
    public int WarmUp(StepGraph graph) =>
        (Jobs / 10) + graph.Classes.Where(jobs => jobs.Source == JobSource.Closed).Sum(jobs => 2 * jobs.Population);
}

/// <summary>
/// What a design has in place of a workload, a platform and a mapping if it is of a queueing network.
/// </summary>
internal sealed record QueueingDesign(Func<Design, QueueingNetwork> Declare)
{
    public static readonly Workload NoWorkload = new([], [], [], ["default"], (_, _) => new([]));

    public ImmutableDictionary<string, object> Values { get; init; } = ImmutableDictionary<string, object>.Empty;

    public RunSettings Settings { get; init; } = new();

    /// <summary>Set if it was imported.</summary>
    public UmlModel? Source { get; init; }

    public static QueueingDesign Of(Design design, string needer) =>
        design.Queueing
        ?? throw new CompDseException(
            ErrorCode.InvalidValue,
            $"{needer} is for a queueing network, but this design is of a workload. Leave it out."
        );

    public static Parameter<int> Setting(string name, int least, int most, Func<RunSettings, int, RunSettings> set) =>
        new(name, (design, value) =>
            value >= least && value <= most
                ? design.With(
                    Of(design, $"'{name}'") is var old ? old with { Settings = set(old.Settings, value) } : old
                )
                : throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"'{name}' cannot be {value}. Give {least} to {most}."
                )
        );

    /// <summary>The design's network, checked.</summary>
    public static StepGraph GraphOf(Design design)
    {
        var own = Of(design, "a prediction");
        try
        {
            return own.Declare(design).Graph;
        }
        catch (CompDseException e) when (own.Source is not null)
        {
            throw e.At(new(own.Source.Path));
        }
    }

    /// <summary>Why the design's network is unstable, if its arrival rates show that without a run.</summary>
    public static Problem? OverloadOf(Design design)
    {
        try
        {
            GraphOf(design);
            return null;
        }
        catch (CompDseException e) when (e.Problem.Code == ErrorCode.Overload)
        {
            return e.Problem;
        }
    }

    /// <summary>All that decides its results, in a text that only equal designs share.</summary>
    public static string Canonical(Design design)
    {
        try
        {
            var settings = design.Queueing!.Settings;
            return FormattableString.Invariant(
                $"{settings.Replications} {settings.Jobs} {settings.Seed}\n{GraphOf(design).Listing()}"
            );
        }
        catch (CompDseException e)
        {
            // It is reported when the design is run.
            return $"{e.Code} {e.Message}";
        }
    }

    public QueueingDesign With(string variable, object value) => this with { Values = Values.SetItem(variable, value) };
}
