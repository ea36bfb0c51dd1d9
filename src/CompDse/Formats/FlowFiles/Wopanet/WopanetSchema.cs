namespace CompDse;

/// <summary>
/// The elements, attributes and values of WOPANet's XML that are modelled. Anything else is refused, since ignoring it
/// could hide a missed deadline.
/// </summary>
internal static class WopanetSchema
{
    public const string Root = "elements";
    public const string Capacity = "transmission-capacity";
    public const string Policy = "service-policy";
    public const string FifoPolicy = "FIRST_IN_FIRST_OUT";

    private static readonly Dictionary<string, string[]> AttributesByElement = new()
    {
        [Root] = [],
        ["network"] = ["name", "overhead", "shortest-path-policy", "technology", Capacity, "x-type"],
        ["station"] = ["name", Policy, Capacity, "x", "y"],
        ["switch"] = ["name", Policy, Capacity, "switching-technique", "tech-latency", "x", "y"],
        ["link"] = ["name", "from", "fromPort", "to", "toPort", Capacity],
        ["flow"] = ["name", "source", "period", "deadline", "jitter", "max-payload", "min-payload", "priority"],
        ["target"] = ["name", "mode"],
        ["path"] = ["node"],
    };

    private static readonly Dictionary<string, string[]> ChildrenByElement = new()
    {
        [Root] = ["network", "station", "switch", "link", "flow"],
        ["flow"] = ["target"],
        ["target"] = ["path"],
    };

    private static readonly Dictionary<string, string[]> ChoicesByAttribute = new()
    {
        ["shortest-path-policy"] = ["DIJKSTRA"],
        ["technology"] = ["AFDX"],
        ["x-type"] = ["FULL"],
        [Policy] = [FifoPolicy, "STATIC_PRIORITY"],
        ["switching-technique"] = ["STORE_AND_FORWARD"],
        ["priority"] = ["Low", "High"],
        ["mode"] = ["M"],
    };

    /// <summary>Refuses the first thing in an element or its descendants that is not modelled.</summary>
    public static void Check(Element element)
    {
        foreach (var attribute in element.Values)
            CheckAttribute(element, attribute.Key, attribute.Text);

        var knownChildren = ChildrenByElement.GetValueOrDefault(element.Type, []);
        foreach (var child in element.Children)
        {
            if (!knownChildren.Contains(child.Type))
                throw NotModelled(child.Location, $"<{child.Type}> inside <{element.Type}>", "Remove it.");
            Check(child);
        }
    }

    public static CompDseException NotModelled(Location location, string feature, string remedy) =>
        new(ErrorCode.NotModelled, $"{feature} is not modelled. {remedy}", location);

    private static void CheckAttribute(Element element, string key, string value)
    {
        var location = element.LocationOf(key);
        var knownKeys = AttributesByElement[element.Type];
        if (!knownKeys.Contains(key))
        {
            var remedy = $"Keep only {string.Join(", ", knownKeys)}.";
            throw NotModelled(location, $"the attribute '{key}' of a {element.Type}", remedy);
        }

        if (!ChoicesByAttribute.TryGetValue(key, out var choices))
            return;
        if (!choices.Contains(value, StringComparer.OrdinalIgnoreCase))
            throw NotModelled(location, $"{key}=\"{value}\"", $"Use {string.Join(" or ", choices)}.");
    }
}
