namespace CompDse;

/// <summary>A check that failed, at one point or for a whole experiment.</summary>
/// <param name="Code">Whether a requirement failed or the baseline differs.</param>
/// <param name="Where">The point, or an empty text for the whole experiment.</param>
/// <param name="What">The measure, or whatever else was checked.</param>
/// <param name="Expected">The limits of the requirement, or the baseline's value.</param>
/// <param name="Actual">What the run gave.</param>
internal sealed record Finding(ErrorCode Code, string Where, string What, string Expected, string Actual)
{
    /// <summary>The finding as an error message.</summary>
    public string Sentence
    {
        get => field ?? UsualSentence();
        init;
    }

    /// <summary>The line that the finding is about, if that is not the line that declares the experiment.</summary>
    public Location? Location { get; init; }

    /// <summary>The finding that something is only in the results, or only in the baseline.</summary>
    public static Finding OfPresence(string where, string what, bool isNew) =>
        new(
            ErrorCode.BaselineChanged,
            where,
            what,
            Expected: isNew ? "absent" : "present",
            Actual: isNew ? "present" : "absent"
        );

    private string UsualSentence()
    {
        var place = Where == "" ? "" : $"at {Where}, ";
        var expectation =
            Code == ErrorCode.BaselineChanged
                ? $"{Expected} in the baseline. If that is intended, write the baseline again."
                : $"must be {Expected}.";
        return $"{place}{What} is {Actual}, but {expectation}";
    }
}
