namespace CompDse;

/// <summary>A message, or one frame of a spaced burst, as it was handed to the network.</summary>
/// <param name="Time">When it was released, in picoseconds.</param>
/// <param name="Bytes">The size of its payload.</param>
/// <param name="Frame">Its stream, route and class, as the packet engine got them.</param>
internal readonly record struct Release(long Time, long Bytes, Frame Frame);
