using CompDse.Omnet;

namespace CompDse;

/// <summary>The delay model that writes a project for each prediction, and has INET run it.</summary>
/// <param name="network">The topology.</param>
/// <param name="framing">How messages are cut into frames.</param>
/// <param name="folder">Where the project goes.</param>
/// <param name="templates">The folders of a user's templates, which override the built-in templates.</param>
internal sealed class InetModel(Network network, Framing framing, string folder, string[] templates) : DelayModel
{
    public override string ToString() => $"inet on {network}";

    public void Write(Traffic traffic)
    {
        var routes = new RouteTable(network.Graph, framing);
        var firstLegs = routes.Add(traffic);
        var messages = traffic.Arrivals.Zip(firstLegs, (arrival, leg) =>
            new InetMessage(arrival.Time.TotalPicoseconds, leg, arrival.Size.TotalBytes)
        );
        new InetProject(network.Name, routes, messages).Write(folder, new(InetProject.Kind, templates));
    }

    internal override long[] Delays(Traffic traffic)
    {
        Write(traffic);
        OtherProgram.MakeRun(folder, Environment.ProcessorCount);
        var delays = InetDeliveries.Read(folder).ToDictionary(delivery => delivery.Message, delivery => delivery.Delay);
        return [.. traffic.Arrivals.Select(DelayOf)];

        long DelayOf(Arrival arrival, int message)
        {
            if (delays.TryGetValue(message, out var delay))
                return delay;

            throw new CompDseException(
                ErrorCode.OtherProgram,
                $"INET did not deliver the message '{arrival}'. If your templates limit its queues, enlarge them.",
                new(folder)
            );
        }
    }
}
