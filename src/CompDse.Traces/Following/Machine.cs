namespace CompDse.Traces.Following;

/// <summary>A descriptor that the command inherits.</summary>
internal readonly record struct InheritedDescriptor(int Number, bool IsPipe);

/// <summary>What a transcript needs to know of the traced machine.</summary>
internal sealed record Machine
{
    /// <summary>The cores that the command may use when it starts.</summary>
    public IReadOnlySet<int> Cores { get; init; } = new HashSet<int> { 0 };

    public List<int> OnlineCores { get; init; } = [0];

    /// <summary>Whether the events include the trace points of sockets, which Linux has from 6.3.</summary>
    public bool ShowsSockets { get; init; }

    /// <summary>The nominal frequency of each core for which it is known.</summary>
    public Dictionary<int, long> Hertz { get; init; } = [];

    public KernelBuffers Buffers { get; init; } = new();

    public List<InheritedDescriptor> Inherited { get; init; } = [];
}
