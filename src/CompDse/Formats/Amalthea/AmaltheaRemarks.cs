namespace CompDse;

/// <summary>
/// Collects what the reader of an Amalthea model has to say of it. A remark is a template in which {0} stands for the
/// names of all that it is about, so a thousand runnables with one feature give one remark, at the first of them.
/// </summary>
internal sealed class AmaltheaRemarks
{
    private readonly OrderedDictionary<string, Subjects> _unmodelled = [];
    private readonly OrderedDictionary<string, Subjects> _assumed = [];

    /// <summary>What affects timing and is not modelled. The model keeps these.</summary>
    public IEnumerable<UnmodelledEntry> UnmodelledEntries =>
        _unmodelled.Select(remark => new UnmodelledEntry(remark.Value.Fill(remark.Key), remark.Value.First));

    /// <summary>The warnings that leave the bounds valid for the system that the file describes.</summary>
    public IEnumerable<Problem> Assumptions =>
        _assumed.Select(remark => new Problem(
            ErrorCode.AmaltheaAssumption,
            remark.Value.Fill(remark.Key),
            remark.Value.First
        ));

    /// <summary>
    /// Notes something unmodelled at an element. An element without a name goes by that of its owner.
    /// </summary>
    public void Unmodelled(string template, AmaltheaElement at) =>
        Add(_unmodelled, template, at.OwnerName, at.Location);

    public void Unmodelled(string template, string name, Location at) => Add(_unmodelled, template, name, at);

    public void Assumed(string template, AmaltheaElement at) => Add(_assumed, template, at.OwnerName, at.Location);

    public void Assumed(string template, string name, Location at) => Add(_assumed, template, name, at);

    private static void Add(OrderedDictionary<string, Subjects> remarks, string template, string name, Location at)
    {
        remarks.TryAdd(template, new(at, Names: []));
        remarks[template].Names.Add(name);
    }

    private sealed record Subjects(Location First, List<string> Names)
    {
        public string Fill(string template) =>
            template.Replace("{0}", Wording.QuotedNames([.. Names.Distinct()]), StringComparison.Ordinal);
    }
}
