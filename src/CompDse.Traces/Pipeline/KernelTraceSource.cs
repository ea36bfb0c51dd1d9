using CompDse.Traces.Ctf;
using CompDse.Traces.Following;

namespace CompDse.Traces;

/// <summary>Turns kernel traces without execution records into a model of the threads that the user chooses.</summary>
/// <param name="onRead">Sees each host's trace and history, before any thread is chosen.</param>
internal sealed class KernelTraceSource(Action<KernelTrace, KernelHistory>? onRead = null) : IModelSource
{
    public bool ChoosesThreads => true;

    public bool ShowsOtherPrograms => true;

    public bool Recognises(string path) => KernelTraceFiles.Find(path).Count > 0;

    /// <summary>
    /// The metadata of a CTF trace stands for its folder, and any other file may have settings beside it.
    /// </summary>
    public IReadOnlyList<string> FilesOf(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (Path.GetFileName(path) == MetadataFile.Name)
            return [.. FolderSearch.FilesBelow(folder, "*")];

        string[] settings = [HostFile.FileName, JobSettings.FileName];
        return [path, .. settings.Select(name => FolderSearch.FileNamed(folder, name)).Where(File.Exists)];
    }

    public Model Derive(string path, DerivationOptions options, ReadContext context)
    {
        var sources = KernelTraceFiles.Find(path).ConvertAll(trace => Read(trace, context));
        var choice = new ThreadChoice(sources.ConvertAll(source => source.History.Threads.All), new(path));
        var chosen = choice.Choose(options, context.Findings);
        sources.RemoveAll(source => IsLeftOut(source, chosen, context.Findings));

        var hosts = sources.ConvertAll(source => new KernelHost(source.Name, source.History, chosen));
        var settings = sources.ConvertAll(source => source.Settings);
        var areConnected = TcpMessages.AddTo(hosts);
        if (hosts.Count > 1 && !areConnected)
            settings = StartTogether(hosts, settings, new(path), context.Findings);

        var recordings = new List<HostRecording>();
        foreach (var (host, hostSettings) in hosts.Zip(settings))
        {
            KernelFindings.Report(host, context.Findings);
            recordings.Add(host.ToRecording(hostSettings, isOnlyHost: hosts.Count == 1, context));
        }

        return RecordingDerivation.Derive(recordings, path, options, context);
    }

    private static bool IsLeftOut(Source source, HashSet<TracedThread> chosen, Findings findings)
    {
        if (source.History.Threads.All.Exists(chosen.Contains))
            return false;

        var cause = $"none of the chosen threads runs on host '{source.Name}'";
        findings.Add(ErrorCode.ThreadChoice, new(source.History.Log.Path), cause, "The model does not have that host.");
        return true;
    }

    // Nothing else can put the hosts on one clock: the clocks of perf and ftrace count from each host's boot.
    private static List<HostFile> StartTogether(
        List<KernelHost> hosts,
        List<HostFile> settings,
        Location at,
        Findings findings
    )
    {
        findings.Add(
            ErrorCode.KernelTraceAssumption,
            at,
            "no TCP segment goes from a chosen thread of one host to one of another",
            "The hosts are independent, and start together unless host.json has a \"clock_offset\". "
                + "For their messages, record net_dev_queue and net_if_receive_skb with LTTng."
        );
        if (settings.Exists(file => file.ClockOffset is not null))
            return settings;

        foreach (var host in hosts)
            host.History.Log.Time.Origin = null;
        return [.. hosts.Zip(settings, (host, file) => file with { ClockOffset = hosts[0].Start - host.Start })];
    }

    private Source Read(KernelTrace trace, ReadContext context)
    {
        var settings = HostFile.Read(trace.Folder);
        var history = new KernelHistory(trace.Read(settings, context));
        onRead?.Invoke(trace, history);
        KernelFindings.CheckSwitches(history, context.Findings);
        KernelFindings.ReportUnseenStarts(history, context.Findings);
        return new(trace.Host, settings, history);
    }

    /// <summary>What was read of one host.</summary>
    private sealed record Source(string Name, HostFile Settings, KernelHistory History);
}
