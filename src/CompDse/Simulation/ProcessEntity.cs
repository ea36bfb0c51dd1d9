namespace CompDse;

/// <summary>A process as the engine runs it. The engine works on these structs in place; after a run they hold its results.</summary>
public struct ProcessEntity
{
    internal const int None = -1;

    /// <summary>The cycles of each step are multiplied by this.</summary>
    internal double Work;

    /// <summary>The picoseconds that the burst still needs after the present slice, at <see cref="Pace"/>; 0 if none was cut short.</summary>
    internal long Remaining;

    internal double Pace;
    internal long QuantumLeft;
    internal long SliceEnd;
    internal long Busy;
    internal int Step;
    internal int EndStep;
    internal int Host;
    internal int Core;
    internal int NextReady;
    internal int Priority;

    /// <summary>How long the process held a core.</summary>
    public readonly Duration BusyTime => new(Busy);

    /// <summary>When the process ended; zero if it takes no part in the mode.</summary>
    public readonly Duration EndTime => new(SliceEnd);
}
