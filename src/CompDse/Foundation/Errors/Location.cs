namespace CompDse;

/// <summary>A place in a user's file. Line 0 means the file as a whole, and the default means no file.</summary>
internal readonly record struct Location(string? File, int Line = 0)
{
    /// <summary>
    /// Runs an action. If the action throws an error without a location, the error gets this location.
    /// </summary>
    public T LocateErrors<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (CompDseException error)
        {
            throw error.At(this);
        }
    }

    public Location WithPath(Func<string, string> respell) => File is null ? this : this with { File = respell(File) };

    public override string ToString() => Line > 0 ? $"{File}({Line})" : File ?? "compdse";
}
