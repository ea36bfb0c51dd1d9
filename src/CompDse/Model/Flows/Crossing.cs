namespace CompDse;

/// <summary>How a stream crosses the edge of one leg of its routes.</summary>
/// <param name="Stream">The index of the stream.</param>
/// <param name="Parent">The leg before this one, or <see cref="Leg.None"/> at the stream's source.</param>
/// <param name="BusyTime">
/// The picoseconds for which a whole message, with the gaps after its frames, holds the edge.
/// </param>
internal readonly record struct Crossing(int Stream, int Parent, long BusyTime);
