using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>
/// A task as the FreeRTOS trace logger names it. Its events have <c>[CORE/NUMBER]NAME</c>, and its notes have
/// <c>NAME[NUMBER]</c>. Only the number identifies a task, since tasks change cores and may share a name.
/// </summary>
/// <param name="Key">The number, in one spelling.</param>
/// <param name="Name">The task's name.</param>
/// <param name="Core">The name of the core.</param>
internal sealed partial record FreeRtosLabel(string Key, string Name, string Core)
{
    /// <returns>The label, or null if the text is a plain name.</returns>
    public static FreeRtosLabel? Of(string text)
    {
        if (!text.StartsWith('[') || InEvent().Match(text) is not { Success: true } match)
            return null;

        var number = match.Groups["number"].Value;
        var name = match.Groups["name"].Value;

        // The logger has no name for a task beyond the end of its table.
        return new(KeyOf(number), name == "" ? $"task-{number}" : name, $"Core_{match.Groups["core"].Value}");
    }

    /// <summary>The key of the task that a note ends with, or null if it names none.</summary>
    public static string? KeyInNote(string note) =>
        InNote().Match(note) is { Success: true } match ? KeyOf(match.Groups["number"].Value) : null;

    private static string KeyOf(string number) => $"[{number}]";

    [GeneratedRegex(@"^\[(?<core>[0-9]{1,9})/0{0,9}(?<number>[0-9]{1,9})\](?<name>.*)")]
    private static partial Regex InEvent();

    [GeneratedRegex(@"\[(?<number>[0-9]{1,9})\]$")]
    private static partial Regex InNote();
}
