namespace CompDse.Traces;

/// <summary>Derives the number and the frequencies of one host's cores from all its modes.</summary>
internal sealed class HostCores(List<TracedHost> modes, Findings findings)
{
    /// <summary>
    /// A declared frequency is reported if the traced mean differs from it by more than one part in this many.
    /// </summary>
    private const int ToleratedParts = 100;

    /// <summary>The frequency of each core, the fastest first.</summary>
    public long[] Frequencies()
    {
        var seen = SeenCores();
        var count = DeclaredCount() ?? Math.Max(seen.Count, 1);
        var kept = seen.Take(count).ToList();
        var mean = kept.Count > 0 ? CoreUse.Sum(kept).Hertz : modes[0].AssumedHertz;
        if (DeclaredHertz() is not { } declared)
        {
            var traced = kept.Select(core => core.Hertz).OrderDescending();
            var unseen = Enumerable.Repeat(mean, count - kept.Count);
            return [.. traced, .. unseen];
        }

        if (Math.Abs(mean - declared) > declared / ToleratedParts)
        {
            findings.Add(
                ErrorCode.Frequency,
                modes.First(host => host.Settings.Hertz is not null).Settings.Location,
                $"the frequency here is {declared.Hz}, but the status trace shows {mean.Hz} on average",
                "The model's cores have the first, so it will not take the traced time. Remove the setting to use the second."
            );
        }

        return [.. Enumerable.Repeat(declared, count)];
    }

    // The cores that the processes used come first. A host that is declared to have fewer cores must not get other
    // programs' faster ones.
    private List<CoreUse> SeenCores()
    {
        var usedCores = modes.SelectMany(host => host.UsedCores).ToHashSet();
        var usesByCore = modes.SelectMany(host => host.Cores).GroupBy(core => core.Key, core => core.Value);
        var cores = usesByCore.Select(uses => (IsUsed: usedCores.Contains(uses.Key), Use: CoreUse.Sum(uses)));
        return [.. cores.OrderByDescending(core => (core.IsUsed, core.Use.Hertz)).Select(core => core.Use)];
    }

    private int? DeclaredCount()
    {
        var most = modes.Max(host => host.Settings.Cores);
        foreach (var file in modes.Select(host => host.Settings).Where(file => file.Cores < most))
        {
            findings.Add(
                ErrorCode.SettingsFile,
                file.Location,
                $"'cores' is {file.Cores} here and {most} in another mode",
                "All modes share one platform, which gets the most. To validate this mode, derive it on its own."
            );
        }

        return most;
    }

    private long? DeclaredHertz()
    {
        var filesWithHertz = modes.Select(host => host.Settings).Where(file => file.Hertz is not null);
        var files = filesWithHertz.DistinctBy(file => file.Hertz).ToList();
        if (files is [var first, var other, ..])
        {
            throw new CompDseException(
                ErrorCode.SettingsFile,
                $"'frequency' differs from that in {first.Location}, but all modes share one platform. Make them equal.",
                other.Location
            );
        }

        return files.FirstOrDefault()?.Hertz;
    }
}
