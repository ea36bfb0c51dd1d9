namespace CompDse;

/// <summary>
/// Imports GeNSim's JSON or XML, which holds either a <see cref="Network"/> or <see cref="Traffic"/>.
/// </summary>
internal sealed class GensimImporter : IImporter<object>
{
    public static readonly FileFormat TopologyOrTraffic = FileFormat.Readable(
        "a topology or traffic in GeNSim's format",
        "Give it to a command of 'compdse network'.",
        IsGensim
    );

    public FileFormat Format => TopologyOrTraffic;

    public object Read(string path, ImportOptions options)
    {
        var root = ElementFile.Read(path);
        if (Gensim.IsTraffic(root))
            return Gensim.TrafficOf(root, options.Warn);

        return Gensim.NetworkOf(root, options.Warn);
    }

    private static bool IsGensim(FileHead head)
    {
        if (head.HasXmlRoot("topology", "traffic"))
            return true;

        var json = head.Json;
        if (json.TopLevelText("type").ToLowerInvariant() is "topology" or "traffic")
            return true;

        // A file without a type is known by its keys, but saved cases and the CPU profiles of V8 have "nodes" too.
        var isAnotherFormat = json.HasAnyTopLevelKey("cases") || json.HasKeys("callFrame");
        return json.HasAnyTopLevelKey("nodes", "arrivals") && !isAnotherFormat;
    }
}
