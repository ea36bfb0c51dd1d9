namespace CompDse;

/// <summary>Finds the elements of some files that a reference may mean.</summary>
internal sealed class AmaltheaIndex
{
    private readonly ILookup<string, AmaltheaElement> _byName;
    private readonly ILookup<string?, AmaltheaElement> _byId;

    public AmaltheaIndex(IEnumerable<AmaltheaFile> files)
    {
        var elements = files.SelectMany(file => file.Elements).ToList();
        _byName = elements.Where(element => element.Name != "").ToLookup(element => element.Name);
        _byId = elements.Where(element => element.Id is not null).ToLookup(element => element.Id);
    }

    public IEnumerable<string> NamesOf(string type) =>
        _byName.Where(named => named.Any(element => element.Type == type)).Select(named => named.Key);

    public List<AmaltheaElement> TargetsOf(AmaltheaReference reference)
    {
        if (_byId.Contains(reference.Id))
            return [.. _byId[reference.Id]];

        var path = reference.Path;
        var named = _byName[path[^1]].ToList();
        var targets = named.FindAll(element => element.Type == reference.Type);

        // A file does not state the class of a port or a tag, so any element of no known class may be one.
        if (targets.Count == 0 && AmaltheaElement.MayBeUnstated(reference.Type))
            targets = named.FindAll(element => element.Type == "");
        if (targets.Count <= 1)
            return targets;

        var owned = targets.FindAll(element => HasOwners(element, path[..^1]));
        return owned.Count > 0 ? owned : targets;
    }

    /// <summary>Whether these names qualify an element's own: those of its namespaces, or of a named parent.</summary>
    private static bool HasOwners(AmaltheaElement element, string[] owners)
    {
        if (AmaltheaReference.Of(element, "namespace").FirstOrDefault() is { } space)
            return space.Path.SequenceEqual(owners);
        return element.Parent?.Text("name") == owners.LastOrDefault();
    }
}
