using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace CompDse;

/// <summary>
/// A model derived from traces: the workload, and the platform and mappings with which it was traced.
/// </summary>
public sealed class Model : ITraceFacts
{
    internal const string Kind = "model";

    private readonly Func<Workload, Mode, long[][]> _times;
    private string _className = "Traced";

    internal Model(ModelOutline outline, Func<Workload, Mode, ModeEvents> events, Func<Workload, Mode, long[][]> times)
    {
        Outline = outline.Sorted();
        _times = times;
        var channels = outline.Channels.Select(channel => (channel.Source, channel.Target, channel.Via));
        var processes = outline.Processes.Select(process => process.Name);
        AsTraced = TracedDesign.Of(
            outline,
            new(processes, outline.Endpoints, channels, outline.Modes.Select(mode => mode.Name), events)
            {
                Trace = this,
            }
        );
    }

    private Model(Model model, Action<ModelOutline> amend)
    {
        amend(model.Outline);
        Outline = model.Outline;
        _times = model._times;
        model.AsTraced.Workload.Trace = this;
        AsTraced = TracedDesign.Of(Outline, model.AsTraced.Workload);
    }

    /// <summary>The design that was traced, in the first of its modes.</summary>
    public Design AsTraced { get; }

    internal ModelOutline Outline { get; }

    ModelOutline ITraceFacts.Outline => Outline;

    string ITraceFacts.ClassName => _className;

    /// <summary>
    /// Opens the folder that <c>compdse derive</c> wrote. A mode's events are read when it is first run.
    /// </summary>
    /// <exception cref="CompDseException">The model is missing, damaged or of a newer version.</exception>
    public static Model Load(string path)
    {
        var folder = Path.GetFileName(path) == ModelOutline.FileName ? Path.GetDirectoryName(path) ?? "" : path;
        if (File.Exists(folder))
            throw FileFormats.Refusal(folder, FileFormats.OfFile(folder), "a model's folder");

        var outline = Read(folder, ModelOutline.FileName, Limits.Outline, OutlineReader.Read);
        return new(
            outline,
            (workload, mode) =>
                Read(folder, EventFileWriter.FileName(mode.Name), Limits.EventFile, (text, file) =>
                    new EventFileReader(
                        workload,
                        file,
                        outline.Mappings.Where(entry => entry.Mode == mode.Name).ToDictionary(entry => entry.Process)
                    ).Read(text)
                ),
            (workload, mode) =>
                Read(folder, TimesFile.FileName(mode.Name), Limits.EventFile, (text, file) =>
                    TimesFile.Read(workload, text, file)
                )
        )
        {
            _className = Identifier.Stem(
                Path.GetFileNameWithoutExtension(
                    Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder is "" ? "." : folder))
                )
            ),
        };
    }

    /// <summary>
    /// For generated code: opens the copy of a model that the build put beside the assembly of
    /// <paramref name="generated"/>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "An empty location is expected.")]
    public static Model LoadGenerated(Type generated, string fingerprint, Func<Simulator> createSimulator)
    {
        // An assembly inside a single-file program has no location.
        var beside = Path.GetDirectoryName(generated.Assembly.Location) is { Length: > 0 } own
            ? own
            : AppContext.BaseDirectory;
        var folder = Path.Combine(beside, "compdse", generated.Assembly.GetName().Name ?? "", generated.Name);
        var model = Load(folder);
        if (model.Outline.Fingerprint() != fingerprint)
        {
            throw new CompDseException(
                ErrorCode.ModelOutOfStep,
                $"this is not the model from which '{generated.Name}' was generated. Rebuild the project.",
                new(folder)
            );
        }

        model._className = generated.FullName!;
        Simulator.Register(model.AsTraced.Workload, createSimulator);
        return model;
    }

    internal static bool ExistsAt(string path) =>
        File.Exists(
            Path.GetFileName(path) == ModelOutline.FileName ? path : OutputFolder.Newest(path, ModelOutline.FileName)
        );

    long[][] ITraceFacts.MessageTimes(int mode) => _times(AsTraced.Workload, AsTraced.Workload.Modes[mode]);

    /// <summary>
    /// This model with other settings of its hosts or processes. It takes over the workload, so this one must not be
    /// used again.
    /// </summary>
    internal Model Amended(Action<ModelOutline> amend) => new(this, amend);

    internal void Save(string folder)
    {
        var workload = AsTraced.Workload;
        OutputFolder.Replace(
            folder,
            Kind,
            [
                new(ModelOutline.FileName, text => OutlineWriter.Write(Outline, text)),
                .. workload.Modes.Select(
                    (mode, index) =>
                        new OutputFile(EventFileWriter.FileName(mode.Name), text =>
                            EventFileWriter.Write(workload, index, text)
                        )
                ),
                .. workload.Modes.Select(mode => new OutputFile(TimesFile.FileName(mode.Name), text =>
                    TimesFile.Write(workload, _times(workload, mode), text)
                )),
            ]
        );
    }

    private static T Read<T>(string folder, string name, long largest, Func<TextReader, string, T> read)
    {
        var path = OutputFolder.Newest(folder, name);
        if (!File.Exists(path))
            throw Missing(folder, name);

        using var text = InputFile.Lines(path, largest);
        return read(text, path);
    }

    private static CompDseException Missing(string folder, string name)
    {
        var format = Directory.Exists(folder) ? FolderFormats.Of(folder) : null;
        var message =
            format is null || format == FolderFormats.Model
                ? $"there is no whole model here: {name} is missing. Name a folder that 'compdse derive TRACES -o MODEL' wrote."
                : $"this is {format.Describe("a model")}";
        return new(ErrorCode.ModelMissing, message, new(folder));
    }
}
