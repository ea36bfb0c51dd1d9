namespace CompDse;

/// <summary>One dimension of a search. Its values are numbered from 0.</summary>
public sealed class SearchVariable
{
    internal SearchVariable(string name, int count, bool isOrdered)
    {
        Name = name;
        Count = count;
        IsOrdered = isOrdered;
    }

    /// <summary>The name of its axis. Processes that are kept together share the variable of the first.</summary>
    public string Name { get; }

    /// <summary>The number of values, which is two or more.</summary>
    public int Count { get; }

    /// <summary>Whether the values ascend, as numbers of cores do and hosts do not.</summary>
    public bool IsOrdered { get; }
}
