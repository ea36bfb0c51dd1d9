namespace CompDse;

/// <summary>The two ends of a message or of an edge.</summary>
internal readonly record struct NodePair(Node Source, Node Target);
