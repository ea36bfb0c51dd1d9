namespace CompDse.Traces.Ctf;

/// <summary>A folder with CTF metadata and its stream files.</summary>
internal sealed record CtfTrace(string Folder, TraceClass Class)
{
    /// <summary>
    /// The traces in a folder or anywhere below it, such as the domains, processes and rotated chunks of an LTTng
    /// session.
    /// </summary>
    public static List<CtfTrace> Below(string folder)
    {
        var metadataFiles = FolderSearch.FilesBelow(folder, MetadataFile.Name);
        return [.. metadataFiles.Select(file => new CtfTrace(Path.GetDirectoryName(file)!, MetadataFile.Read(file)))];
    }

    /// <summary>
    /// Goes through the events of all traces, file by file, so not in order of time. Each item is a stream that stands
    /// at an event, until the next item is asked for. What the tracer lost is reported after the last event.
    /// </summary>
    public static IEnumerable<CtfStream> Events(IEnumerable<CtfTrace> traces, ReadProgress progress, Findings findings)
    {
        var packets = new PacketHistory();
        foreach (var trace in traces)
        {
            foreach (var file in trace.FindStreamFiles(findings))
            {
                using var stream = new CtfStream(file, trace.Class, packets, progress);
                while (stream.MoveNext())
                    yield return stream;

                stream.ReportPadding(findings);
            }
        }

        packets.ReportLosses(findings);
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

        // A stream need not have a magic number, so only the formats that have one can be told from a stream.
        if (format is not null && ForeignFormats.WithSignature.Contains(format))
            throw FileFormats.Refusal(file, format, "a CTF stream");

        return true;
    }

    private List<string> FindStreamFiles(Findings findings)
    {
        var files = FolderSearch.VisibleFiles(Folder).Where(file => Path.GetFileName(file) != MetadataFile.Name);
        var streams = files.Where(file => IsStream(file, findings)).ToList();
        if (streams.Count == 0)
            ReportMissingStream("this CTF trace has metadata, but no stream file", findings);
        else
            ReportIndicesWithoutStream(findings);

        return streams;
    }

    // LTTng writes an index for each stream file.
    private void ReportIndicesWithoutStream(Findings findings)
    {
        var indexFolder = Path.Combine(Folder, "index");
        if (!Directory.Exists(indexFolder))
            return;

        foreach (var index in Directory.GetFiles(indexFolder, "*.idx").Order(StringComparer.Ordinal))
        {
            var name = Path.GetFileNameWithoutExtension(index);
            if (!FolderSearch.IsHidden(name) && !File.Exists(Path.Combine(Folder, name)))
                ReportMissingStream($"the stream file '{name}' has an index, but is not there", findings);
        }
    }

    private void ReportMissingStream(string cause, Findings findings) =>
        findings.Add(
            ErrorCode.SkippedInput,
            new(Folder),
            cause,
            "Its events are missing. Copy the trace's whole folder again."
        );
}
