namespace CompDse.Traces.Ctf;

/// <summary>A folder with CTF metadata and its stream files.</summary>
internal sealed record CtfTrace(string Folder, TraceClass Class)
{
    /// <summary>
    /// The traces in a folder or anywhere below it, such as the domains, processes and rotated chunks of an LTTng
    /// session.
    /// </summary>
    public static List<CtfTrace> Below(string folder) =>
        [
            .. TraceLayout
                .FilesBelow(folder, MetadataFile.Name)
                .Select(file => new CtfTrace(Path.GetDirectoryName(file)!, MetadataFile.Read(file))),
        ];

    /// <summary>
    /// The events of all traces, file by file, so not in order of time. Each is valid until the next is asked for.
    /// What the tracer lost is reported after the last.
    /// </summary>
    public static IEnumerable<CtfStream> Events(IEnumerable<CtfTrace> traces, ReadProgress progress, Findings findings)
    {
        var ledger = new PacketLedger();
        foreach (var trace in traces)
        {
            foreach (var file in trace.StreamFiles(findings))
            {
                using var stream = new CtfStream(file, trace.Class, ledger, progress);
                while (stream.MoveNext())
                    yield return stream;

                if (stream.Padding is { } padding)
                {
                    findings.Add(
                        ErrorCode.SkippedInput,
                        new(file),
                        padding,
                        "That part was taken for the unused end of a buffer, and has no events."
                    );
                }
            }
        }

        ledger.Report(findings);
    }

    private static bool IsStream(string file, Findings findings)
    {
        // A trace may lie in its host's folder itself, beside host.json and the status trace.
        var extension = Path.GetExtension(file).ToLowerInvariant();
        var hasOtherExtension =
            extension is ".json" or ".csv" or ".tsv" or ".txt" or ".gz" or ".md" or ".data" or ".idx";
        var format = FolderFormats.OfOtherFile(file);
        if (hasOtherExtension && format == OwnFormats.CtfStream)
        {
            findings.Add(
                ErrorCode.SkippedInput,
                new(file),
                $"this CTF stream is not read, as its name ends in {extension}",
                "Unpack it, or remove that ending."
            );
        }

        if (hasOtherExtension || format == OwnFormats.KernelText || format == ForeignFormats.TraceDat)
            return false;

        // A stream need not have a magic number, so only the formats that have one can be told from it.
        return format is not null && ForeignFormats.WithSignature.Contains(format)
            ? throw FileFormats.Refusal(file, format, "a CTF stream")
            : true;
    }

    private List<string> StreamFiles(Findings findings)
    {
        const string Remedy = "Its events are missing. Copy the trace's whole folder again.";
        var files = Directory
            .EnumerateFiles(Folder)
            .Where(file => Path.GetFileName(file) is not (MetadataFile.Name or ['.', ..]));
        var streams = files.Order(StringComparer.Ordinal).Where(file => IsStream(file, findings)).ToList();
        if (streams is [])
        {
            findings.Add(
                ErrorCode.SkippedInput,
                new(Folder),
                "this CTF trace has metadata, but no stream file",
                Remedy
            );
            return streams;
        }

        // LTTng writes an index for each stream file.
        var indices = Path.Combine(Folder, "index");
        foreach (
            var index in Directory.Exists(indices)
                ? Directory.GetFiles(indices, "*.idx").Order(StringComparer.Ordinal).ToList()
                : []
        )
        {
            var name = Path.GetFileNameWithoutExtension(index);
            if (name is not ['.', ..] && !File.Exists(Path.Combine(Folder, name)))
            {
                findings.Add(
                    ErrorCode.SkippedInput,
                    new(Folder),
                    $"the stream file '{name}' has an index, but is not there",
                    Remedy
                );
            }
        }

        return streams;
    }
}
