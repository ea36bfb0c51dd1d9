namespace CompDse.Traces;

/// <summary>
/// Turns a folder that is laid out by modes and hosts into a model. It reads and derives each mode, chooses the
/// schedulers and fits their settings. Each run is derived as a model of its own. Only one mode's
/// records are in memory at a time.
/// </summary>
/// <param name="onRead">Sees each run of each mode while its records are in memory.</param>
internal sealed class TraceFolderSource(Action<TracedMode, ModeFolder>? onRead = null) : IModelSource
{
    public bool ShowsOtherPrograms => true;

    public bool Recognises(string path) => Directory.Exists(path) && TraceLayout.IsFolderOfTraces(path);

    public Model Derive(string path, DerivationOptions options, ReadContext context)
    {
        var modes = TraceLayout.Scan(path);
        var runs = new List<DerivedRun>();
        foreach (var number in modes.SelectMany(mode => mode.RunNumbers).Distinct().Order())
        {
            var folders = modes.ConvertAll(mode => mode.LaterRuns.Find(run => run.Run == number) ?? mode);

            // A mode that lacks this run is read again, and its findings must not count twice.
            var findings = new Findings();
            try
            {
                runs.Add(
                    new(
                        number,
                        DeriveRun(number, folders, path, options, context with { Findings = findings }),
                        folders
                    )
                );
            }
            finally
            {
                context.Findings.AppendUnseen(findings);
            }
        }

        return new RunAssembly(modes, runs).Build(context.Findings);
    }

    private Model DeriveRun(
        int number,
        List<ModeFolder> folders,
        string path,
        DerivationOptions options,
        ReadContext context
    )
    {
        var platform = new PlatformDerivation(context.Findings);
        var modes = folders.ConvertAll(DeriveMode);
        return new ModelAssembly(modes, platform, new(path)).Build(options);

        DerivedMode DeriveMode(ModeFolder folder)
        {
            // Each mode has a vocabulary of its own.
            var mode = TracedMode.Read(
                folder,
                new(context.Findings, context.Progress) { KeepsBackground = options.KeepsBackground }
            );
            if (folder.Run == number)
                onRead?.Invoke(mode, folder);

            platform.Add(mode);
            return new(mode, platform);
        }
    }
}
