using System.Globalization;

namespace CompDse.Traces;

/// <summary>Finds the further runs of each mode, whose folders are named as in <c>normal@2</c>.</summary>
internal static class RunFolders
{
    private const char Mark = '@';

    /// <summary>Puts each further run under its mode. Any other folder is a mode, whatever its name.</summary>
    public static List<ModeFolder> Group(List<ModeFolder> folders)
    {
        var names = folders.ConvertAll(folder => folder.Name);
        var runs = folders.ConvertAll(folder => AsRun(folder, names));
        var laterRuns = runs.Where(run => run.Run > 1).OrderBy(run => run.Run).ToLookup(run => run.Name);
        var modes = runs.Where(run => run.Run == 1)
            .Select(mode => mode with { LaterRuns = [.. laterRuns[mode.Name]] })
            .ToList();
        modes.ForEach(RequireSameHosts);
        return modes;
    }

    private static ModeFolder AsRun(ModeFolder folder, List<string> names)
    {
        var mark = folder.Name.LastIndexOf(Mark);
        var digits = folder.Name[(mark + 1)..];
        var isNumber = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (mark < 0 || !isNumber || number < 2 || digits[0] == '0')
            return folder;

        // A run has no runs of its own.
        var mode = UnicodeForm.SpeltAsIn(names, folder.Name[..mark]);
        var isOfAMode = names.Contains(mode) && AsRun(folder with { Name = mode }, names).Run == 1;
        return isOfAMode ? folder with { Name = mode, Run = number } : folder;
    }

    private static void RequireSameHosts(ModeFolder mode)
    {
        var hosts = HostNames(mode);
        if (mode.LaterRuns.Find(run => !HostNames(run).SequenceEqual(hosts)) is not { } other)
            return;

        throw new CompDseException(
            ErrorCode.RunsDiffer,
            $"this run has the hosts {Wording.QuotedNames(HostNames(other))}, but the first run of '{mode.Name}' has "
                + $"{Wording.QuotedNames(hosts)}. Record every host in every run, "
                + "or rename this folder if it is a mode of its own.",
            new(other.Path)
        );
    }

    private static List<string> HostNames(ModeFolder run) =>
        [.. run.Hosts.Select(host => host.Name).Order(StringComparer.Ordinal)];
}
