namespace CompDse;

internal static class Names
{
    public static string Checked(string name, string kind) =>
        string.IsNullOrEmpty(name)
            ? throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the name of the {kind} is empty. Give it at least one character."
            )
            : name;
}
