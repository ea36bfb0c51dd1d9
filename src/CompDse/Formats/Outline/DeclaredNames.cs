namespace CompDse;

/// <summary>The names of one kind that an outline has declared so far.</summary>
/// <param name="kind">What errors call a name of this kind.</param>
internal sealed class DeclaredNames(string kind)
{
    private readonly HashSet<string> _names = [];

    public IReadOnlyCollection<string> All => _names;

    public bool Contains(string name) => _names.Contains(name);

    /// <summary>Adds a name that must be new, and returns it.</summary>
    public string Declare(string name)
    {
        if (!_names.Add(name))
            throw new CompDseException(ErrorCode.DuplicateName, $"'{name}' is declared twice. Remove or rename one.");

        return name;
    }

    /// <summary>Adds a name that may have been declared before.</summary>
    public void Include(string name) => _names.Add(name);

    /// <summary>Returns a name that must have been declared.</summary>
    public string Require(string name)
    {
        if (!_names.Contains(name))
            throw Spelling.Unknown(kind, name, _names, "Correct the name, or declare it on an earlier line.");

        return name;
    }
}

/// <summary>All the names that an outline has declared so far.</summary>
internal sealed class OutlineNames
{
    public DeclaredNames Switches { get; } = new("switch");

    public DeclaredNames Hosts { get; } = new("host");

    public DeclaredNames Processes { get; } = new("process");

    /// <summary>The names of processes and endpoints together, since the two kinds may not share a name.</summary>
    public DeclaredNames Peers { get; } = new("process or endpoint");

    public DeclaredNames Modes { get; } = new("mode");

    public DeclaredNames Tasks { get; } = new("task");

    public DeclaredNames Topics { get; } = new("topic");

    public DeclaredNames Chains { get; } = new("chain");

    /// <summary>The names of tasks and processes together, which are what a chain can pass.</summary>
    public DeclaredNames ChainMembers { get; } = new("task or process");

    /// <summary>The kinds of cores and accelerators.</summary>
    public DeclaredNames Kinds { get; } = new("kind");
}
