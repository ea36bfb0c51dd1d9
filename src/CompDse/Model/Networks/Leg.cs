namespace CompDse;

/// <summary>
/// One edge of a route in a <see cref="RouteTable"/>. The legs of a multicast form a tree, in which a node sends a copy
/// on each leg that leaves it.
/// </summary>
/// <param name="Edge">The index of the edge in the graph.</param>
/// <param name="Next">The first leg that leaves the edge's far end.</param>
/// <param name="Sibling">The next leg that leaves the same node as this one.</param>
/// <param name="Receiver">The number of the destination at the far end, if there is one.</param>
internal readonly record struct Leg(int Edge, int Next = Leg.None, int Sibling = Leg.None, int Receiver = Leg.None)
{
    public const int None = -1;
}
