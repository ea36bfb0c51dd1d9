namespace CompDse;

/// <summary>An error or a warning: where, why, and what to do about it.</summary>
internal sealed record Problem(ErrorCode Code, string Message, Location Location = default)
{
    public string Id => $"CDSE{(int)Code}";

    public string AsError() => Format("error");

    public string AsWarning() => Format("warning");

    /// <summary>This problem with other spellings of the paths in its location and its message.</summary>
    public Problem WithPaths(Func<string, string> respell) => new(Code, respell(Message), Location.WithPath(respell));

    /// <summary>Escapes the characters that would break a line or control a terminal, as in <c>\u001b</c>.</summary>
    public static string Printable(string text)
    {
        if (!text.Any(IsUnprintable))
            return text;

        return string.Concat(text.Select(c => IsUnprintable(c) ? $"\\u{(int)c:x4}" : c.ToString()));
    }

    // U+2028 and U+2029 are Unicode's line and paragraph separators.
    private static bool IsUnprintable(char c) => char.IsControl(c) || c is '\u2028' or '\u2029';

    // MSBuild and editors link this form only if it is on one line, and names in the message may hold any character.
    private string Format(string severity) => Printable($"{Location}: {severity} {Id}: {Message}");
}
