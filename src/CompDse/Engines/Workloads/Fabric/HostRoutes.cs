namespace CompDse;

/// <summary>Finds the way from one host to another, and sets it up in the fabric.</summary>
internal static class HostRoutes
{
    /// <summary>Sets up the route of a channel or of a topic's link.</summary>
    /// <returns>The route's first hop, or null if the hosts have no route.</returns>
    public static Hop? Add(
        Platform platform,
        MessageFabric fabric,
        int channel,
        int sourceHost,
        int targetHost,
        string? via
    )
    {
        if (sourceHost == targetHost)
            return Hop.Constant(platform.HostSpecs[sourceHost].LocalDelay.TotalPicoseconds);

        var hops = platform.Topology.Route(sourceHost, targetHost, via);
        return hops is null ? null : fabric.AddRoute(channel, new(platform, sourceHost, targetHost, hops));
    }

    public static CompDseException Missing(string subject, Platform platform, int sourceHost, int targetHost) =>
        new(
            ErrorCode.NoRoute,
            $"{subject} has no route from host '{platform.HostSpecs[sourceHost].Name}' "
                + $"to host '{platform.HostSpecs[targetHost].Name}'. "
                + "Link both to one switch, link their switches, or map both processes to one host."
        );
}
