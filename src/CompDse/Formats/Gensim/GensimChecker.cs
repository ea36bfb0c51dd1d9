namespace CompDse;

/// <summary>Checks the types, keys and ids of the elements of one GeNSim file while it is read.</summary>
internal sealed class GensimChecker
{
    private readonly IgnoredKeys _ignoredKeys = new();
    private readonly Dictionary<string, Location> _locationsById = [];

    /// <summary>Notes the element's other keys, so that they are reported as ignored.</summary>
    public void ExpectKeys(Element element, params ReadOnlySpan<string> keys) => _ignoredKeys.Add(element, keys);

    /// <summary>Checks an edge or an arrival, which must have the given type and no children.</summary>
    public void ExpectLeaf(Element element, string type, params ReadOnlySpan<string> keys)
    {
        if (!element.Is(type))
        {
            throw element.Error(
                $"this has the type '{element.Type}', but only an {type} can stand here. Correct its type, or move it."
            );
        }

        if (element.Children.Any())
            throw element.Error($"this {type} has others inside it. Move them out.");

        ExpectKeys(element, keys);
    }

    /// <summary>Notes an element's id, and throws if an earlier element has it too.</summary>
    public void RegisterId(Element element, string id)
    {
        if (!_locationsById.TryAdd(id, element.Location))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the id '{id}' is used on line {_locationsById[id].Line} already. Rename or remove one.",
                element.Location
            );
        }
    }

    public void ReportIgnoredKeys(Action<Problem> warn) => _ignoredKeys.Report(warn);
}
