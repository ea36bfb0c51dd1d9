namespace CompDse;

/// <summary>One source of requests to a server.</summary>
/// <param name="Channel">The channel from the client to the server.</param>
/// <param name="Bursts">For each request on the channel, the server's burst that begins to serve it.</param>
internal sealed record Client(int Channel, List<int> Bursts);
