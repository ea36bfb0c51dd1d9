namespace CompDse;

public sealed partial class Traffic
{
    /// <summary>Reads traffic in GeNSim's JSON or XML.</summary>
    /// <exception cref="CompDseException">The file is missing or invalid.</exception>
    public static Traffic Load(string path)
    {
        var warnings = new List<string>();
        var traffic = Gensim.TrafficOf(ElementFile.Read(path), warning => warnings.Add(warning.AsWarning()));
        traffic.Warnings = warnings.AsReadOnly();
        return traffic;
    }

    /// <inheritdoc cref="Network.Save"/>
    public void Save(string path) => ElementFile.Write(path, Gensim.ElementOf(this));
}
