namespace CompDse;

public sealed partial class Network
{
    /// <summary>Reads a topology in GeNSim's JSON or XML.</summary>
    /// <exception cref="CompDseException">The file is missing or invalid.</exception>
    public static Network Load(string path)
    {
        var warnings = new List<string>();
        var network = Gensim.NetworkOf(ElementFile.Read(path), warning => warnings.Add(warning.AsWarning()));
        return new Network(network._state with { Warnings = warnings.AsReadOnly() });
    }

    /// <summary>
    /// Writes GeNSim's XML if the path ends in <c>.xml</c>, and otherwise GeNSim's JSON. An existing file is replaced
    /// only if CompDse wrote it.
    /// </summary>
    public void Save(string path) => ElementFile.Write(path, Gensim.ElementOf(this));
}
