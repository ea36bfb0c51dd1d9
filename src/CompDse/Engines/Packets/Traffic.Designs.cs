namespace CompDse;

public sealed partial class Traffic
{
    /// <summary>
    /// Simulates a design, and returns the messages between its hosts with the times at which they leave. The nodes
    /// have the hosts' names.
    /// </summary>
    public static Traffic Of(Design design) => Of(design.Mode.Name, SimulateMessages(design));

    private static List<Arrival> SimulateMessages(Design design)
    {
        var simulator = new Simulator();
        var script = Script.Of(design);
        simulator.Run(design);

        var arrivals = new List<Arrival>();
        foreach (var (channel, ends) in design.Workload.Wiring.Index())
        {
            // A negative index stands for an endpoint, which is on no host.
            var isBetweenProcesses = ends.Source >= 0 && ends.Target >= 0;
            if (!isBetweenProcesses || !script.TakesPart(ends.Source) || !script.TakesPart(ends.Target))
                continue;

            var source = Node.Named(design.HostNameOf(ends.Source)!);
            var destination = Node.Named(design.HostNameOf(ends.Target)!);
            if (source == destination)
                continue;

            foreach (var (message, departure) in simulator.Departures(channel).Index())
            {
                var size = new DataSize(script.MessageBytes[script.FirstMessage[channel] + message]);
                arrivals.Add(new Arrival(new Duration(departure), source, destination, size));
            }
        }

        return arrivals;
    }
}
