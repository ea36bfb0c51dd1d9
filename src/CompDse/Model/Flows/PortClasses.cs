namespace CompDse;

/// <summary>Decides which ports of a <see cref="FlowTable"/> serve by traffic class, and with which shapers.</summary>
internal static class PortClasses
{
    /// <summary>Fills <see cref="RouteTable.Classes"/>. The table must have its legs already.</summary>
    public static void AddToRoutes(FlowTable table)
    {
        if (!table.Set.ToleratesIdleShapers)
            CheckShapers(table.Set, table.Graph);

        foreach (var (edge, legs) in table.LegsOn.Index())
        {
            var node = table.Graph.Edges[edge].Source;
            if (table.Set.FifoNodes.Contains(node))
                continue;

            var classesInUse = legs.Select(leg => (int)table.StreamOn(leg).Class).Distinct().ToList();
            var idleSlopes = IdleSlopesAt(node, classesInUse, table.Set);

            // A port with one unshaped class behaves as a FIFO port, which is quicker to simulate.
            if (classesInUse.Count > 1 || idleSlopes.Any(slope => slope > 0))
                table.Routes.Classes[edge] = idleSlopes;
        }
    }

    private static void CheckShapers(FlowSet set, Graph graph)
    {
        foreach (var shaper in set.Shapers)
        {
            // A shaper that names no node applies to every node that is not FIFO.
            var isMisplaced = shaper.At.IsEmpty
                ? graph.Nodes.All(spec => set.FifoNodes.Contains(spec.Node))
                : shaper.At.Any(set.FifoNodes.Contains);
            if (isMisplaced)
            {
                throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"the shaper of class {shaper.Class} is on a FIFO node, which has no classes. "
                        + "Leave it out there, or give the node priorities."
                );
            }
        }
    }

    /// <summary>The idle slope of each class at a port, or zero for a class that is unused or has no shaper.</summary>
    private static double[] IdleSlopesAt(Node node, List<int> classesInUse, FlowSet set)
    {
        var idleSlopes = new double[RouteTable.ClassCount];
        foreach (var shaper in set.Shapers)
        {
            var isAtNode = shaper.At.IsEmpty || shaper.At.Contains(node);
            if (isAtNode && classesInUse.Contains(shaper.Class))
                idleSlopes[shaper.Class] = shaper.IdleSlope.Value;
        }

        return idleSlopes;
    }
}
