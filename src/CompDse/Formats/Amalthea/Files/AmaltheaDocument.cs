namespace CompDse;

/// <summary>The files of an Amalthea model as one, with the references between their elements.</summary>
/// <param name="path">The path that the user named.</param>
/// <param name="files">The model's files.</param>
internal sealed class AmaltheaDocument(string path, List<AmaltheaFile> files)
{
    private readonly AmaltheaIndex _index = new(files);

    /// <summary>
    /// The references that have been followed. Those of a runnable are followed at each of its calls.
    /// </summary>
    private readonly Dictionary<(AmaltheaElement Element, string Role), List<AmaltheaElement>> _targets = [];

    public string Path => path;

    public AmaltheaRemarks Remarks { get; } = new();

    /// <summary>The elements of all files, in their order.</summary>
    public IEnumerable<AmaltheaElement> Elements => files.SelectMany(file => file.Elements);

    /// <summary>The sections of one kind, such as <c>swModel</c>, of which each file may have one.</summary>
    public IEnumerable<AmaltheaElement> Sections(string section) => files.SelectMany(file => file.Root.All(section));

    public IEnumerable<AmaltheaElement> All(string section, string role) =>
        Sections(section).SelectMany(element => element.All(role));

    public List<AmaltheaElement> Targets(AmaltheaElement element, string role)
    {
        if (!_targets.TryGetValue((element, role), out var targets))
        {
            targets = [.. AmaltheaReference.Of(element, role).Select(Resolve)];
            _targets.Add((element, role), targets);
        }

        return targets;
    }

    public AmaltheaElement? Target(AmaltheaElement element, string role) => Targets(element, role).FirstOrDefault();

    public AmaltheaElement RequiredTarget(AmaltheaElement element, string role)
    {
        var kind = element.Type == "" ? element.Role : element.Type;
        return Target(element, role)
            ?? throw element.Error($"this {kind} has no '{role}'. Set it, or remove the element.");
    }

    /// <summary>Throws for the first reference to another file that leads nowhere.</summary>
    public void RequireLinkedParts()
    {
        foreach (var reference in Elements.SelectMany(AmaltheaReference.AllOf).Where(reference => reference.LeavesFile))
            Resolve(reference);
    }

    /// <summary>Warns of the dangling references that the conversion had no need to follow.</summary>
    public void WarnOfDanglingReferences()
    {
        foreach (var reference in Elements.SelectMany(AmaltheaReference.AllOf))
        {
            if (_index.TargetsOf(reference).Count > 0)
                continue;

            var remedy = reference.LeavesFile
                ? "A part of this split model is missing, and so is all else in it. Put all its .amxmi files in one folder."
                : "They are not needed here. Correct or remove them.";
            Remarks.Assumed(
                $"no file declares {{0}}, to which references lead. {remedy}",
                reference.Path[^1],
                reference.From.Location
            );
        }
    }

    private AmaltheaElement Resolve(AmaltheaReference reference)
    {
        var targets = _index.TargetsOf(reference);
        if (targets.Count == 1)
            return targets[0];

        var subject = $"the {(reference.Type == "" ? "element" : reference.Type)} '{reference.Path[^1]}'";
        var message =
            targets.Count == 0
                ? WhyDangling(reference, subject)
                : $"this refers to {subject}, which is declared at both "
                    + $"{targets[0].Location} and {targets[1].Location}. Rename or remove one.";
        throw new CompDseException(ErrorCode.AmaltheaReference, message, reference.From.Location);
    }

    private string WhyDangling(AmaltheaReference reference, string subject)
    {
        var nearest = Spelling.Nearest(reference.Path[^1], _index.NamesOf(reference.Type));
        var suggestion = nearest is null ? "" : $" Did you mean '{nearest}'?";
        if (!reference.LeavesFile)
            return $"this refers to {subject}, which the model does not declare. Declare it, or correct the reference.{suggestion}";

        return $"this refers to {subject} in another file, but no file of this folder declares it. "
            + $"A part of the split model is missing: put all its .amxmi files in one folder.{suggestion}";
    }
}
