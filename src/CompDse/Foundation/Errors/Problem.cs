namespace CompDse;

/// <summary>An error or a warning: where, why, and what to do about it.</summary>
internal sealed record Problem(ErrorCode Code, string Message, Location Location = default)
{
    public string Id => $"CDSE{(int)Code}";

    public string AsError() => Format("error");

    public string AsWarning() => Format("warning");

    // MSBuild and editors link this form, and only on one line. Names in the message may hold any character.
    private string Format(string severity) => Printable($"{Location}: {severity} {Id}: {Message}");

    /// <summary>Spells out the characters that would break a line or drive a terminal.</summary>
    public static string Printable(string text) =>
        text.Any(IsUnprintable)
            ? string.Concat(text.Select(c => IsUnprintable(c) ? $"\\u{(int)c:x4}" : c.ToString()))
            : text;

    private static bool IsUnprintable(char c) => char.IsControl(c) || c is '\u2028' or '\u2029';
}
