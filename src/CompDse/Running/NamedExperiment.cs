using CompDse.Experiments;

namespace CompDse.Running;

/// <summary>An experiment of a study, or the nameless one of a command line.</summary>
internal sealed class NamedExperiment(Experiment experiment, DeclaredExperiment? declared = null)
{
    public Experiment Experiment => experiment;

    public string? Name => declared?.Name;

    public Location Location => declared?.Location ?? default;

    /// <summary>Without an extension.</summary>
    public string FileName => Name ?? "results";

    public string Fingerprint => field ??= Use(Experiments.Fingerprint.Of);

    /// <summary>Whatever goes wrong is reported at the line that declares the experiment.</summary>
    public T Use<T>(Func<Experiment, T> action) => declared is null ? action(experiment) : declared.Guard(() => action(experiment));
}
