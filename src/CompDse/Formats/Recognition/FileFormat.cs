namespace CompDse;

/// <summary>A format that CompDse can tell from the beginning of a file, whether or not it reads that format.</summary>
/// <param name="Name">A noun phrase that can follow "this is".</param>
/// <param name="Advice">Sentences that say which command takes such a file, or how to convert it.</param>
/// <param name="IsIn">Tells whether a file with this beginning has the format.</param>
internal sealed record FileFormat(string Name, string Advice, Func<FileHead, bool> IsIn)
{
    /// <summary>Whether some command of CompDse reads this format.</summary>
    public bool IsRead { get; private init; }

    /// <summary>A format of files that some command reads.</summary>
    public static FileFormat Readable(string name, string advice, Func<FileHead, bool> isIn) =>
        new(name, advice, isIn) { IsRead = true };

    /// <summary>A layout of folders that some command reads. No single file has such a format.</summary>
    public static FileFormat OfFolder(string name, string advice) => Readable(name, advice, isIn: _ => false);

    /// <summary>
    /// The words after "this is" in the message for a file of this format that was given in place of
    /// <paramref name="needed"/>.
    /// </summary>
    public string Describe(string needed) =>
        IsRead ? $"{Name}, but {needed} is needed. {Advice}" : $"{Name}, which CompDse does not read. {Advice}";
}
