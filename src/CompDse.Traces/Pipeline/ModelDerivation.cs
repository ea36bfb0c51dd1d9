namespace CompDse.Traces;

/// <summary>The entry point that turns traces, or a file that describes a system, into a model.</summary>
internal static class ModelDerivation
{
    /// <summary>A path is read by the first source that recognises it.</summary>
    private static readonly IModelSource[] Sources =
    [
        // The list has one source to a line.
        new TraceFolderSource(),
        new BtfSource(),
        new ImportedSource(),
        new Ros2Source(),
        // A session of ROS 2 may have a kernel trace too, so this source comes after that one.
        new KernelTraceSource(),
    ];

    /// <param name="path">A file, a folder, or an archive of either.</param>
    /// <param name="findings">Takes the warnings.</param>
    /// <param name="progress">Tells how far a long read has come.</param>
    /// <param name="options">What the user has asked for.</param>
    public static Model Derive(
        string path,
        Findings findings,
        ReadProgress? progress = null,
        DerivationOptions? options = null
    )
    {
        return ArchiveContent.Read(path, new(findings, progress ?? ReadProgress.Silent), (input, context) =>
        {
            var source = SourceOf(input.Path) ?? SourceOfUnknown(input.Path);
            return Derive(source, input.Path, options ?? new(), context);
        });
    }

    public static Model Derive(IModelSource source, string path, DerivationOptions options, ReadContext context)
    {
        foreach (var warning in UnusedOptions(source, options, path))
            context.Findings.AddVerbatim(warning);
        return source.Derive(path, options, context with { KeepsBackground = options.KeepsBackground });
    }

    /// <summary>The source that reads a path which is no archive, or null if there is none.</summary>
    public static IModelSource? SourceOf(string path) =>
        Path.Exists(path) ? Array.Find(Sources, source => source.Recognises(path)) : null;

    /// <summary>
    /// The files on which the model of one file depends, which a copy or a check for changes must cover.
    /// </summary>
    public static IReadOnlyList<string> FilesOf(string file) => SourceOf(file)?.FilesOf(file) ?? [file];

    /// <summary>
    /// The files directly in a folder that give a model by themselves. A status trace beside an execution trace is only
    /// a part of a host's traces.
    /// </summary>
    public static List<string> SourceFilesIn(string folder)
    {
        var formats = FolderSearch.VisibleFiles(folder).ToDictionary(file => file, FolderFormats.OfOtherFile);
        if (formats.ContainsValue(OwnFormats.ExecutionTable))
            return [];

        return [.. formats.Keys.Where(file => formats[file] is not null && SourceOf(file) is not null)];
    }

    /// <summary>A warning for each option that a source does not heed. Without a source, none is heeded.</summary>
    public static IEnumerable<Problem> UnusedOptions(IModelSource? source, DerivationOptions options, string? path)
    {
        var hasThreads = options.Threads.Count > 0 || options.Ancestors.Count > 0;
        if (hasThreads && source is not { ChoosesThreads: true })
        {
            yield return Unused(
                "the choice of threads has no effect, as it is for a kernel trace alone. "
                    + "Leave out --thread and --ancestor, or a build item's Threads and Ancestors."
            );
        }

        if (options.KeepsHousekeeping && source is not { HasHousekeeping: true })
        {
            yield return Unused(
                "keeping the housekeeping has no effect, as it is for a ROS 2 trace. "
                    + "Leave out --housekeeping, or a build item's Housekeeping."
            );
        }

        if (options.KeepsBackground && source is not { ShowsOtherPrograms: true })
        {
            yield return Unused(
                "keeping the background has no effect, as it is for a folder of traces or a kernel trace. "
                    + "Leave out --background, or a build item's Background."
            );
        }

        Problem Unused(string message) => new(ErrorCode.NoEffect, message, new(path));
    }

    /// <summary>The reader of laid-out folders says what an unknown path holds in place of traces.</summary>
    private static TraceFolderSource SourceOfUnknown(string path)
    {
        if (Directory.Exists(path) && !Model.ExistsAt(path) && SourceFilesIn(path) is [var file, ..])
        {
            throw new CompDseException(
                ErrorCode.TraceLayout,
                $"this folder gives no model as a whole, but '{Path.GetFileName(file)}' gives one by itself. "
                    + "Name the file to derive from, after unpacking it if it is one of several in an archive.",
                new(path)
            );
        }

        return new();
    }
}
