using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CompDse;

/// <summary>An element of an Amalthea file, with its class in the metamodel and its place in the file.</summary>
internal sealed partial class AmaltheaElement
{
    private static readonly XName TypeAttribute = XName.Get("type", "http://www.w3.org/2001/XMLSchema-instance");

    /// <summary>A file leaves out an element's class if its role allows only one. These can be referred to.</summary>
    private static readonly Dictionary<string, string> TypesByPlace = new()
    {
        ["swModel/tasks"] = "Task",
        ["swModel/isrs"] = "ISR",
        ["swModel/runnables"] = "Runnable",
        ["swModel/labels"] = "Label",
        ["swModel/channels"] = "Channel",
        ["swModel/events"] = "OsEvent",
        ["swModel/modeLabels"] = "ModeLabel",
        ["swModel/processChains"] = "ProcessChain",
        ["featureCategories/features"] = "HwFeature",
        ["osModel/semaphores"] = "Semaphore",
        ["osModel/schedulerDefinitions"] = "SchedulerDefinition",
        ["osModel/schedulingParameterDefinitions"] = "SchedulingParameterDefinition",
        ["operatingSystems/taskSchedulers"] = "TaskScheduler",
        ["operatingSystems/interruptControllers"] = "InterruptController",
        ["constraintsModel/eventChains"] = "EventChain",
    };

    private static readonly Dictionary<string, decimal> BytesByUnit = UnitsOfSize();

    private readonly XElement _xml;

    public AmaltheaElement(XElement xml, string path, AmaltheaElement? parent = null)
    {
        _xml = xml;
        Parent = parent;
        Location = new(path, Xmi.LineOf(xml));
        Type = xml.Attribute(TypeAttribute)?.Value.Split(':')[^1]
            ?? TypesByPlace.GetValueOrDefault($"{parent?.Role}/{Role}", "");
        Children = [.. xml.Elements().Select(child => new AmaltheaElement(child, path, this))];
    }

    public AmaltheaElement? Parent { get; }

    public AmaltheaElement[] Children { get; }

    public Location Location { get; }

    /// <summary>The class, such as <c>PeriodicStimulus</c>, or "" if it is not known.</summary>
    public string Type { get; }

    /// <summary>What the element is to its parent, such as <c>stimuli</c>.</summary>
    public string Role => _xml.Name.LocalName;

    public string Name => Text("name") ?? "";

    /// <summary>The identifier that a file may give besides the name.</summary>
    public string? Id => _xml.Attributes().FirstOrDefault(IsIdentifier)?.Value;

    /// <summary>Whether the element is a step in the graph of a process or a runnable, in any version.</summary>
    public bool IsItem => Role is "items" or "runnableItems" or "graphEntries" or "calls";

    /// <summary>The name by which a message knows the element. An item of a runnable goes by the runnable's.</summary>
    public string OwnerName =>
        (IsItem || Role == "entries" || Name == "") && Parent is not null ? Parent.OwnerName : Name;

    /// <summary>The values of the attributes that may be references.</summary>
    public IEnumerable<string> PlainValues =>
        _xml.Attributes()
            .Where(attribute => attribute.Name.Namespace == XNamespace.None)
            .Select(attribute => attribute.Value);

    /// <summary>Whether an element of this class may have no <see cref="Type"/>.</summary>
    public static bool MayBeUnstated(string type) => !TypesByPlace.ContainsValue(type) && !StatedTypes().IsMatch(type);

    public IEnumerable<AmaltheaElement> All(string role) => Children.Where(child => child.Role == role);

    public AmaltheaElement? One(string role) => Array.Find(Children, child => child.Role == role);

    /// <summary>This element and all within it, in the order of the file.</summary>
    public List<AmaltheaElement> WithDescendants()
    {
        List<AmaltheaElement> elements = [];
        AddTo(elements);
        return elements;
    }

    public string? Text(string attribute) => _xml.Attribute(attribute)?.Value;

    /// <summary>The value of a custom property, by which tools keep what the metamodel has no place for.</summary>
    public AmaltheaElement? Property(string key) =>
        All("customProperties")
            .FirstOrDefault(property => key.Equals(property.Text("key"), StringComparison.OrdinalIgnoreCase))
            ?.One("value");

    public decimal? Number(string attribute)
    {
        if (Text(attribute) is not { } text)
            return null;
        if (Numeral.TryNumber(text, out var number) && number is > long.MinValue and < long.MaxValue)
            return number;

        throw Error($"'{attribute}' is '{text}', which is no number or too large. Write it as in 1500 or 1.5E3.");
    }

    /// <summary>A whole number of zero or more. A file may leave out a zero.</summary>
    public long Count(string attribute)
    {
        var number = Number(attribute) ?? 0;
        if (number >= 0 && Numeral.TryCount(number, out var count))
            return count;

        throw Error($"'{attribute}' is '{Text(attribute)}'. Give a whole number of zero or more.");
    }

    /// <summary>
    /// Whether this constant, distribution or quantity can be above zero, in the form of any version.
    /// </summary>
    public bool HasValueAboveZero()
    {
        string[] attributes = ["value", "cycles", "upperBound", "mean"];
        var texts = WithDescendants().SelectMany(element => attributes.Select(element.Text)).OfType<string>();
        return texts.Any(text => Numeral.TryReal(text, out var value) && value > 0);
    }

    /// <summary>The picoseconds of this element, which may be negative.</summary>
    public long AsSignedTime() => AsQuantity(UnitScale.Time, "s, ms, us, ns or ps");

    public long AsTime()
    {
        var time = AsSignedTime();
        return time >= 0 ? time : throw Error($"the time '{Role}' is negative. Give zero or more.");
    }

    public long AsHertz() => AsQuantity(UnitScale.Frequency, "Hz, kHz, MHz or GHz");

    /// <summary>
    /// The size in whole bytes. A size has no effect within a host, so one without a unit counts as none.
    /// </summary>
    public long AsBytes()
    {
        var bytes = (double)Count("value") * (double)BytesByUnit.GetValueOrDefault(Text("unit") ?? "");
        return bytes < long.MaxValue
            ? (long)Math.Ceiling(bytes)
            : throw Error("this size is too large. Check the value and its unit.");
    }

    public CompDseException Error(string message) => new(ErrorCode.AmaltheaFile, message, Location);

    /// <summary>Matches the classes of references that are followed, and that a file always states.</summary>
    [GeneratedRegex("^$|(Stimulus|Activation|Event|Domain|ProcessingUnit|ProcessingUnitDefinition)$")]
    private static partial Regex StatedTypes();

    private static bool IsIdentifier(XAttribute attribute) =>
        attribute.Name.LocalName == "id" && attribute.Name.Namespace != XNamespace.None;

    private static Dictionary<string, decimal> UnitsOfSize()
    {
        string[] decimalPrefixes = ["", "k", "M", "G", "T"];
        string[] binaryPrefixes = ["", "Ki", "Mi", "Gi", "Ti"];
        var units = new Dictionary<string, decimal>();
        AddUnits(decimalPrefixes, step: 1000);
        AddUnits(binaryPrefixes, step: 1024);
        return units;

        void AddUnits(string[] prefixes, int step)
        {
            var bytes = 1m;
            foreach (var prefix in prefixes)
            {
                units[$"{prefix}B"] = bytes;
                units[$"{prefix}bit"] = bytes / 8;
                bytes *= step;
            }
        }
    }

    private void AddTo(List<AmaltheaElement> elements)
    {
        elements.Add(this);
        foreach (var child in Children)
            child.AddTo(elements);
    }

    private long AsQuantity(UnitScale scale, string units)
    {
        var value = Number("value") ?? 0;
        if (value == 0)
            return 0;
        if (scale.Split(Text("unit") ?? "") is not ("", { } factor))
            throw Error($"'{Role}' has no known unit. Give it one of {units}.");

        return scale.Scale(value, factor, Location);
    }
}
