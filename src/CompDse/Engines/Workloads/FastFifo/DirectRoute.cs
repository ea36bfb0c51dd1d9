namespace CompDse;

/// <summary>A channel as <see cref="FifoKernel"/> sees it: its only hop, and its reader.</summary>
/// <param name="Delay">The picoseconds that every message takes.</param>
/// <param name="Target">The process that reads the channel.</param>
/// <param name="HasBandwidth">Whether a message's size adds to the delay.</param>
internal readonly record struct DirectRoute(long Delay, int Target, bool HasBandwidth);
