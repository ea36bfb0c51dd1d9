// MSBuild compiles this task itself, for .NET Standard 2.0. See Package.props.
#nullable enable
using System;
using System.Collections.Generic;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO;
using System.Linq;
using Microsoft.Build.Framework;

/// <summary>
/// Gives the version MAJOR.MINOR.DATE.TIME, from the time of the commit in UTC. A count of commits would not do, since
/// a shallow clone and a source archive lack the history.
/// </summary>
public sealed class CommitVersion : Microsoft.Build.Utilities.Task
{
    private static readonly string[] SourceFolders = ["build", "docs", "src", "templates"];

    /// <summary>The repository's folder.</summary>
    [Required]
    public string Root { get; set; } = "";

    /// <summary>The last release, which gives the major and the minor number.</summary>
    [Required]
    public string Release { get; set; } = "";

    [Output]
    public string PackageVersion { get; set; } = "";

    public override bool Execute()
    {
        var time = TimeOfCommit() ?? TimeOfNewestSource();
        var date = time.ToString("yyyyMMdd", CultureInfo.InvariantCulture);
        var timeOfDay = time.ToString("HHmmss", CultureInfo.InvariantCulture).TrimStart('0');

        // NuGet drops leading zeros, and a fourth number that is zero.
        PackageVersion = $"{new Version(Release).ToString(2)}.{date}.{timeOfDay}".TrimEnd('.');
        return true;
    }

    private static IEnumerable<string> SourcesIn(string folder)
    {
        var inner = Directory.GetDirectories(folder).Where(path => Path.GetFileName(path) is not ("bin" or "obj"));
        return Directory.GetFiles(folder).Concat(inner.SelectMany(SourcesIn));
    }

    // A rebase makes several commits in one second, and a clock may be wrong, so each commit counts as at least a
    // second after its parent.
    private DateTime? TimeOfCommit()
    {
        var commitTimes = ReadCommitTimes();
        if (commitTimes.Count == 0)
            return null;

        var seconds = commitTimes[0];
        foreach (var commitTime in commitTimes.Skip(1))
            seconds = Math.Max(commitTime, seconds + 1);

        return DateTimeOffset.FromUnixTimeSeconds(seconds).UtcDateTime;
    }

    /// <summary>Returns the commits' Unix times, oldest first. The list is empty if git cannot tell them.</summary>
    private List<long> ReadCommitTimes()
    {
        // Without this check, git would answer for any repository that an archive was unpacked in.
        var git = Path.Combine(Root, ".git");
        if (!Directory.Exists(git) && !File.Exists(git))
            return [];

        var start = new ProcessStartInfo("git", "rev-list --first-parent --reverse --timestamp HEAD --")
        {
            WorkingDirectory = Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using var process = Process.Start(start);
            process.BeginErrorReadLine();
            var lines = process.StandardOutput.ReadToEnd().Split(['\n'], StringSplitOptions.RemoveEmptyEntries);
            return lines.Select(line => long.Parse(line.Split(' ')[0], CultureInfo.InvariantCulture)).ToList();
        }
        catch (Win32Exception)
        {
            // Git is not installed.
            return [];
        }
    }

    // 'git archive' gives every file the time of the commit.
    private DateTime TimeOfNewestSource()
    {
        var folders = SourceFolders.Select(folder => Path.Combine(Root, folder)).Where(Directory.Exists);
        return Directory.GetFiles(Root).Concat(folders.SelectMany(SourcesIn)).Max(File.GetLastWriteTimeUtc);
    }
}
