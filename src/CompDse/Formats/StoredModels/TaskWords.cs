namespace CompDse;

/// <summary>The words by which an outline spells the choices of tasks and topics.</summary>
internal static class TaskWords
{
    public static readonly (string Word, ReleaseKind Value)[] Releases =
    [
        (ReleaseWords.Periodic, ReleaseKind.Periodic),
        (ReleaseWords.Sporadic, ReleaseKind.Sporadic),
        (ReleaseWords.Triggered, ReleaseKind.Triggered),
        (ReleaseWords.Once, ReleaseKind.Once),
        (ReleaseWords.Timer, ReleaseKind.Timer),
    ];

    public static readonly (string Word, Communication Value)[] Communications =
    [
        ("direct", Communication.Direct),
        ("implicit", Communication.Implicit),
        ("let", Communication.LogicalExecutionTime),
    ];

    public static readonly (string Word, WhenFull Value)[] RulesWhenFull =
    [
        ("block", WhenFull.Block),
        ("drop-oldest", WhenFull.DropOldest),
        ("drop-newest", WhenFull.DropNewest),
    ];

    public static string WordFor<T>(this (string Word, T Value)[] choices, T value)
        where T : struct, Enum => choices.First(choice => choice.Value.Equals(value)).Word;

    /// <param name="choices">The words and their values.</param>
    /// <param name="word">The word that was written.</param>
    /// <param name="key">The setting that an error names.</param>
    public static T ValueOf<T>(this (string Word, T Value)[] choices, string word, string key)
    {
        foreach (var choice in choices)
        {
            if (choice.Word == word)
                return choice.Value;
        }

        var words = string.Join(", ", choices.Select(choice => choice.Word));
        throw new CompDseException(ErrorCode.ModelSyntax, $"'{key}' is '{word}'. Write one of {words}.");
    }
}
