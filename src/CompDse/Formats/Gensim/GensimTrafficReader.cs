using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>Reads the elements of one GeNSim traffic file into traffic.</summary>
internal sealed partial class GensimTrafficReader(GensimChecker checker)
{
    // All arrivals at one node share its object, which saves memory in a large file.
    private readonly Dictionary<string, Node> _nodesByName = [];

    public Traffic Read(Element root)
    {
        checker.ExpectKeys(root, "id");
        var name = root.Optional("id") ?? "traffic";
        var arrivals = root.Children.Select(child => child.Blamed(() => ReadArrival(child)));
        return root.Blamed(() => Traffic.Of(name, arrivals));
    }

    [GeneratedRegex(@"\A(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?\z", RegexOptions.CultureInvariant)]
    private static partial Regex JsonNumber();

    /// <summary>The text with which a time is saved again: as it was written, if JSON allows that spelling.</summary>
    private static string TimeToSave(string written, decimal seconds) =>
        JsonNumber().IsMatch(written) ? written : seconds.ToString(CultureInfo.InvariantCulture);

    private Arrival ReadArrival(Element arrival)
    {
        checker.ExpectLeaf(arrival, "arrival", "id", "time", "source", "destination", "size");
        var seconds = arrival.Number("time", "seconds");
        var id = ReadOptionalId(arrival);
        var time = arrival.Blamed("time", () => seconds.Seconds);
        var source = NodeNamed(arrival.Text("source"));
        var destination = NodeNamed(arrival.Text("destination"));
        var size = new DataSize(arrival.Whole("size", "bytes"));

        var origin = new ArrivalOrigin(id, TimeToSave(arrival.Text("time"), seconds), arrival.Location);
        return new Arrival(time, source, destination, size) { Origin = origin };
    }

    private string? ReadOptionalId(Element arrival)
    {
        var id = arrival.Optional("id");
        if (string.IsNullOrEmpty(id))
            return null;

        checker.RegisterId(arrival, id);
        return id;
    }

    private Node NodeNamed(string name)
    {
        if (!_nodesByName.TryGetValue(name, out var node))
        {
            node = Node.Named(name);
            _nodesByName[name] = node;
        }

        return node;
    }
}
