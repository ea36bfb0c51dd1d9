namespace CompDse.Generator;

/// <summary>An entry of an outline, with the C# identifier that stands for it in the generated class.</summary>
internal sealed record TypedName<TEntry>(string Identifier, TEntry Entry);

/// <summary>Gives the entries of an outline their identifiers.</summary>
internal static class TypedName
{
    /// <summary>Gives each entry the usual identifier of its name.</summary>
    public static List<TypedName<TEntry>> ForAll<TEntry>(List<TEntry> entries, Func<TEntry, string> nameOf) =>
        ForAll(entries, nameOf, entry => Identifier.Of(nameOf(entry)), "the traces");

    /// <param name="entries">The entries of one group, such as the hosts.</param>
    /// <param name="nameOf">Gives an entry's name for a message.</param>
    /// <param name="identifierOf">Gives an entry's identifier.</param>
    /// <param name="origin">Where a user can rename an entry, for a message.</param>
    public static List<TypedName<TEntry>> ForAll<TEntry>(
        List<TEntry> entries,
        Func<TEntry, string> nameOf,
        Func<TEntry, string> identifierOf,
        string origin
    )
    {
        var typedNames = entries.ConvertAll(entry => new TypedName<TEntry>(identifierOf(entry), entry));

        // Two names share an identifier only if their digests collide.
        var namesByIdentifier = typedNames.GroupBy(typed => typed.Identifier, typed => nameOf(typed.Entry));
        var clash = namesByIdentifier.FirstOrDefault(names => names.Count() > 1);
        if (clash is not null)
        {
            throw new CompDseException(
                ErrorCode.ModelName,
                $"'{string.Join("' and '", clash)}' would share the identifier {clash.Key}. Rename one in {origin}."
            );
        }

        return typedNames;
    }
}
