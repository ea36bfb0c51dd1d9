namespace CompDse;

/// <summary>Keeps names apart that Amalthea allows to be equal, such as those of a label and of an event.</summary>
internal sealed class AmaltheaNames
{
    private readonly HashSet<string> _used = [];

    /// <summary>Returns the name, with a number after it if it has been claimed before.</summary>
    public string Claim(string name)
    {
        var unique = name == "" ? "unnamed" : name;
        var number = 1;
        while (!_used.Add(unique))
        {
            number++;
            unique = FormattableString.Invariant($"{name}.{number}");
        }

        return unique;
    }
}
