namespace CompDse;

/// <summary>Checks the names that users give to processes, hosts and other parts of a model.</summary>
internal static class Names
{
    public static string Checked(string name, string kind)
    {
        if (string.IsNullOrEmpty(name))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the name of the {kind} is empty. Give it at least one character."
            );
        }

        return name;
    }
}
