namespace CompDse;

/// <summary>A node with the properties that a topology gives it.</summary>
/// <param name="Node">The node.</param>
/// <param name="IsSwitch">Whether the node is a switch. Otherwise it is a host.</param>
/// <param name="Delay">The time from receiving a frame to queueing it for the next edge.</param>
internal sealed record NodeSpec(Node Node, bool IsSwitch, Duration Delay);
