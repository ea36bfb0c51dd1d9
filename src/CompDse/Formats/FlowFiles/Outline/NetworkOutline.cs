namespace CompDse;

/// <summary>
/// The names in a network file, with the facts that an editor shows of them. The build writes this outline, and the
/// source generator reads it. The generator compiles the files of this folder too, so they keep to .NET Standard 2.0.
/// </summary>
/// <param name="NetworkFileName">The name of the network file, without its folder.</param>
/// <param name="Nodes">The hosts and switches.</param>
/// <param name="Flows">The flows, in the order of the flow set.</param>
internal sealed record NetworkOutline(string NetworkFileName, List<OutlinedNode> Nodes, List<OutlinedFlow> Flows)
{
    public const string FileName = "network.compdse";

    /// <summary>A digest of the names, by which generated code recognises its network at run time.</summary>
    public string Fingerprint()
    {
        var nodeNames = string.Join(" ", Nodes.Select(node => Token.Quote(node.Name)));
        var flowNames = string.Join(" ", Flows.Select(flow => Token.Quote(flow.Name)));
        return Identifier.Digest($"{nodeNames}\n{flowNames}");
    }
}

/// <summary>A host or a switch in a <see cref="NetworkOutline"/>.</summary>
internal sealed record OutlinedNode(string Name, bool IsSwitch);

/// <summary>A flow in a <see cref="NetworkOutline"/>. Its period and its deadline are in picoseconds.</summary>
internal sealed record OutlinedFlow(
    string Name,
    string Source,
    long ReceiverCount,
    long Bytes,
    long Period,
    long TrafficClass,
    long? Deadline
);
