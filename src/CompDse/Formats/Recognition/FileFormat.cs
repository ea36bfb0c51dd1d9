namespace CompDse;

/// <summary>A format that CompDse can tell from the beginning of a file, whether or not it reads that format.</summary>
/// <param name="Name">A noun phrase that can follow "this is".</param>
/// <param name="Advice">Sentences that say which command takes such a file, or how to convert it.</param>
/// <param name="IsIn">Whether a file that begins so has this format.</param>
internal sealed record FileFormat(string Name, string Advice, Func<FileHead, bool> IsIn)
{
    /// <summary>Whether some command of CompDse reads this format.</summary>
    public bool IsRead { get; init; }

    /// <summary>
    /// What a message says of such a file in a place where <paramref name="needed"/> belongs. It follows "this is".
    /// </summary>
    public string Describe(string needed) =>
        IsRead ? $"{Name}, but {needed} is needed. {Advice}" : $"{Name}, which CompDse does not read. {Advice}";
}
