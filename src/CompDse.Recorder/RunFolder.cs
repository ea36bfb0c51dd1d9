using System.Globalization;

namespace CompDse.Recorder;

/// <summary>The folder of one host in one run: <c>MODE/HOST</c> for the first, and then <c>MODE@2/HOST</c>.</summary>
/// <param name="Traces">The folder of all modes.</param>
/// <param name="Mode">The mode's name.</param>
/// <param name="Host">The host's name.</param>
/// <param name="Run">The run's number, from 1.</param>
internal sealed record RunFolder(string Traces, string Mode, string Host, int Run = 1)
{
    public string Path => System.IO.Path.Combine(ModePath, Checked(Host, "host"));

    private string ModePath => System.IO.Path.Combine(Traces, Checked(Mode, "mode") + (Run > 1 ? $"@{Run}" : ""));

    /// <summary>
    /// The word for the folder in its manifest and in errors. It tells a further run from a mode that the user has
    /// named in the same way.
    /// </summary>
    private string Kind => Run > 1 ? "further-run" : "recording";

    public void RequireWritable() => OutputFolder.RequireWritable(Path, Kind, RecordedHost.FileNames);

    public void Replace(IEnumerable<OutputFile> files) => OutputFolder.Replace(Path, Kind, files);

    /// <summary>Removes the further runs that an earlier recording of this mode and host has written.</summary>
    /// <returns>A warning for each run that keeps files which were changed or added since.</returns>
    public List<Problem> RemoveFurtherRuns()
    {
        var warnings = new List<Problem>();
        foreach (var run in FindFurtherRuns().Where(run => Manifest.Read(run.Path)?.Kind == run.Kind))
        {
            OutputFolder.Clean(run.Path, run.Kind);
            OutputFolder.DeleteIfEmpty(run.ModePath);
            if (Directory.Exists(run.Path))
            {
                const string Message =
                    "this run of an earlier recording has files that were changed or added, so they stay. "
                    + "Remove them before you derive a model.";
                warnings.Add(new(ErrorCode.ForeignFile, Message, new(run.Path)));
            }
        }

        return warnings;
    }

    private static string Checked(string name, string subject)
    {
        var hasForbiddenCharacter = name.Any(character => character is '/' or '\\' || char.IsControl(character));
        if (name is "" or ['.', ..] || hasForbiddenCharacter)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"the {subject} '{name}' cannot be a folder's name. Choose one without a slash or a dot in front."
            );
        }

        return name;
    }

    private IEnumerable<RunFolder> FindFurtherRuns()
    {
        foreach (var folder in Directory.GetDirectories(Traces))
        {
            var digits = folder[(folder.LastIndexOf('@') + 1)..];
            if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) || number < 2)
                continue;

            var run = this with { Run = number };
            if (run.ModePath == folder)
                yield return run;
        }
    }
}
