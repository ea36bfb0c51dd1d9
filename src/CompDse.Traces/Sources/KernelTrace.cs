using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>The kernel trace of one host: a file of text, a recording of perf, or the chunks of a CTF trace.</summary>
/// <param name="Path">The file, or the folder that has all the chunks.</param>
/// <param name="Chunks">The CTF traces, of which a file has none.</param>
internal sealed record KernelTrace(string Path, List<CtfTrace> Chunks)
{
    /// <summary>The host's name.</summary>
    public string Host { get; init; } = "main";

    /// <summary>The folder in which the host's <c>host.json</c> may lie.</summary>
    public string Folder { get; init; } = "";

    public bool IsPerfData => Chunks.Count == 0 && FolderFormats.OfOtherFile(Path) == ForeignFormats.PerfData;

    public KernelLog Read(HostFile settings, ReadContext context)
    {
        var log = new KernelLog(Path);
        if (Chunks.Count > 0)
            new CtfKernelEvents(log).Read(Chunks, context);
        else if (IsPerfData)
            PerfData.Read(log, context);
        else
            new KernelEventText(log).Read(Path, new(settings.Encoding, Columns: [], context));
        return log;
    }
}
