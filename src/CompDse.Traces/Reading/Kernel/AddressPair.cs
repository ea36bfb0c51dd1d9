using System.Net;

namespace CompDse.Traces;

/// <summary>The source and the destination of a datagram, or of one direction of a connection.</summary>
internal sealed record AddressPair(IPEndPoint From, IPEndPoint To)
{
    public AddressPair Reversed => new(To, From);

    /// <summary>
    /// A search for a route leaves the source's address open. On loopback it is the destination's address.
    /// </summary>
    public AddressPair WithLoopbackSource()
    {
        var isSourceOpen = From.Address.Equals(IPAddress.Any) || From.Address.Equals(IPAddress.IPv6Any);
        if (!isSourceOpen || !IPAddress.IsLoopback(To.Address))
            return this;
        return this with { From = new(To.Address, From.Port) };
    }
}
