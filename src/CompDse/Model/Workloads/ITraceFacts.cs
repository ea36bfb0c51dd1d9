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

    /// <summary>
    /// For each channel, the picoseconds from the mode's start at which its messages left, or came from an endpoint.
    /// </summary>
    long[][] MessageTimes(int mode);
}
