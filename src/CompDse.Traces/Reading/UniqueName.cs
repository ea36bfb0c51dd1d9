namespace CompDse.Traces;

/// <summary>Tells namesakes apart by numbers, as in <c>sed</c>, <c>sed-2</c> and <c>sed-3</c>.</summary>
internal static class UniqueName
{
    /// <summary>Adds a name to a set, with a number at its end if the set has it already.</summary>
    public static string Take(HashSet<string> used, string name)
    {
        var unique = name;
        for (var number = 2; !used.Add(unique); number++)
            unique = $"{name}-{number}";
        return unique;
    }
}
