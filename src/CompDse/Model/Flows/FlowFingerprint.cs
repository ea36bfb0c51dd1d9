namespace CompDse;

/// <summary>Ties stored worst cases and checkpoints to the flows that they were found for.</summary>
internal static class FlowFingerprint
{
    /// <summary>A hash of the topology, the rules of the ports, and the flows with their routes.</summary>
    public static string Of(FlowTable table)
    {
        using var digest = new Digest();
        digest.AddLine(table.Graph.Nodes.Select(node => $"{node.Node} {node.Delay}"));
        digest.AddLine(table.Graph.Edges.Select(edge => $"{edge} {edge.Bandwidth} {edge.Delay}"));
        digest.AddLine(table.Routes.Classes.Select(port => DescribePort(port.Key, port.Value)));
        digest.AddLine(table.Streams.Select(DescribeStream));
        digest.AddLine(table.Receptions.Select(reception => DescribeRoute(table, reception)));

        var framing = table.Set.Framing;
        var drift = Figure.Exact(table.Set.LargestDrift);
        digest.AddLine([framing.MostPayload, framing.Overhead, framing.Shortest, framing.Gap, drift]);
        return digest.Finish();
    }

    private static string DescribePort(int edge, double[] idleSlopes) =>
        $"{edge} {string.Join(' ', idleSlopes.Select(slope => Figure.Exact(slope)))}";

    private static string DescribeStream(FrameStream stream) =>
        $"{stream.Name} {(int)stream.Role} {stream.Spec.Size} {stream.Spec.LeastSize} "
        + $"{stream.Spec.Period} {stream.Spec.Spacing} {stream.Spec.Offset} {stream.Class}";

    private static string DescribeRoute(FlowTable table, Reception reception) =>
        $"{reception.Stream} {string.Join(' ', reception.Legs.Select(table.EdgeOf))}";
}
