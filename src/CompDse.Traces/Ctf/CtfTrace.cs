namespace CompDse.Traces.Ctf;

/// <summary>A folder with CTF metadata and its stream files.</summary>
internal sealed record CtfTrace(string Folder, TraceClass Class)
{
    /// <summary>The traces in a folder or anywhere below it, such as the domains, processes and rotated chunks of an LTTng session.</summary>
    public static List<CtfTrace> Below(string folder) =>
        [.. TraceLayout.FilesBelow(folder, MetadataFile.Name).Select(file => new CtfTrace(Path.GetDirectoryName(file)!, MetadataFile.Read(file)))];

    /// <summary>
    /// The events of all traces, file by file, so not in order of time. Each is valid until the next is asked for.
    /// What the tracer lost is reported after the last.
    /// </summary>
    public static IEnumerable<CtfStream> Events(IEnumerable<CtfTrace> traces, ReadProgress progress, Findings findings)
    {
        var ledger = new PacketLedger();
        foreach (var trace in traces)
        {
            foreach (var file in Directory.EnumerateFiles(trace.Folder).Where(IsStream).Order(StringComparer.Ordinal))
            {
                using var stream = new CtfStream(file, trace.Class, ledger, progress);
                while (stream.MoveNext())
                    yield return stream;
            }
        }

        ledger.Report(findings);
    }

    // A trace may lie in its host's folder itself, beside host.json and the status trace.
    private static bool IsStream(string file) => Path.GetFileName(file) is not (MetadataFile.Name or ['.', ..])
        && Path.GetExtension(file).ToLowerInvariant() is not (".json" or ".csv" or ".tsv" or ".txt" or ".gz" or ".md" or ".data" or ".idx");
}
