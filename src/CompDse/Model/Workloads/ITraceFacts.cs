namespace CompDse;

/// <summary>
/// What a derived workload keeps of its trace, to be validated against it and to say where a design goes beyond it.
/// </summary>
internal interface ITraceFacts
{
    /// <summary>The design that was traced, in the first of its modes.</summary>
    Design AsTraced { get; }

    /// <summary>The class that is, or would be, generated for the model.</summary>
    string ClassName { get; }

    ModelOutline Outline { get; }

    /// <summary>The further runs of a model that was recorded several times. All else is of the typical run.</summary>
    IReadOnlyList<OtherRun> OtherRuns { get; }

    /// <summary>Whether a mode has <see cref="MessageTimes"/>, which a model that was written by hand lacks.</summary>
    bool HasMessageTimes(Mode mode);

    /// <summary>Whether the model keeps what a trace showed of a mode: the times of messages, or the jobs.</summary>
    bool IsTraced(Mode mode) => Outline.HasObservedTasksIn(mode.Name) || HasMessageTimes(mode);

    /// <summary>
    /// For each channel, the picoseconds from the mode's start at which its messages left, or came from an endpoint.
    /// </summary>
    /// <exception cref="CompDseException">The model has no such times, as it was not derived from traces.</exception>
    long[][] MessageTimes(int mode);
}
