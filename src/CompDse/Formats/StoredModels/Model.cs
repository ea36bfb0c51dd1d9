namespace CompDse;

/// <summary>
/// A model derived from traces: the workload, and the platform and mappings with which it was traced.
/// </summary>
public sealed partial class Model : ITraceFacts
{
    /// <summary>The kind of output in the manifest of a model's folder.</summary>
    internal const string Kind = "model";

    private readonly Func<Workload, Mode, long[][]> _loadTimes;
    private string _className = "Traced";

    /// <param name="outline">The model's structure.</param>
    /// <param name="events">Loads a mode's events.</param>
    /// <param name="times">Loads the traced times of a mode's messages, by channel.</param>
    internal Model(ModelOutline outline, Func<Workload, Mode, ModeEvents> events, Func<Workload, Mode, long[][]> times)
    {
        Outline = outline.Sorted();
        _loadTimes = times;

        var processes = outline.Processes.Select(process => process.Name);
        var channels = outline.Channels.Select(channel => (channel.Source, channel.Target, channel.Via));
        var modes = outline.Modes.Select(mode => mode.Name);
        var workload = new Workload(processes, outline.Endpoints, channels, modes, events) { Trace = this };
        AsTraced = TracedDesign.Of(outline, workload);
    }

    private Model(Model original, Action<ModelOutline> amend)
    {
        amend(original.Outline);
        Outline = original.Outline;
        _loadTimes = original._loadTimes;

        var workload = original.AsTraced.Workload;
        workload.Trace = this;
        AsTraced = TracedDesign.Of(Outline, workload);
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
        var folder = IsOutlineFile(path) ? Path.GetDirectoryName(path) ?? "" : path;
        if (File.Exists(folder))
            throw FileFormats.Refusal(folder, FileFormats.OfFile(folder), "a model's folder");

        var outline = ReadFile(folder, ModelOutline.FileName, Limits.Outline, OutlineReader.Read);
        return new Model(
            outline,
            events: (workload, mode) => ReadEvents(folder, outline, workload, mode),
            times: (workload, mode) => ReadTimes(folder, workload, mode)
        )
        {
            _className = ClassNameOf(folder),
        };
    }

    /// <summary>Whether the path is a model's folder, or the outline in such a folder.</summary>
    internal static bool ExistsAt(string path)
    {
        var outlinePath = IsOutlineFile(path) ? path : OutputFolder.PathToRead(path, ModelOutline.FileName);
        return File.Exists(outlinePath);
    }

    long[][] ITraceFacts.MessageTimes(int mode) => _loadTimes(AsTraced.Workload, AsTraced.Workload.Modes[mode]);

    /// <summary>
    /// Returns this model with other settings of its hosts or processes. The new model takes over the outline and the
    /// workload, so this model must not be used again.
    /// </summary>
    internal Model Amended(Action<ModelOutline> amend) => new(this, amend);

    internal void Save(string folder)
    {
        var workload = AsTraced.Workload;
        List<OutputFile> files = [new(ModelOutline.FileName, text => OutlineWriter.Write(Outline, text))];
        foreach (var (index, mode) in workload.Modes.Index())
            files.Add(new(EventFileWriter.FileName(mode.Name), text => EventFileWriter.Write(workload, index, text)));
        foreach (var mode in workload.Modes)
            files.Add(new(TimesFile.FileName(mode.Name), text => WriteTimes(mode, text)));

        OutputFolder.Replace(folder, Kind, files);

        void WriteTimes(Mode mode, TextWriter text) => TimesFile.Write(workload, _loadTimes(workload, mode), text);
    }

    private static bool IsOutlineFile(string path) => Path.GetFileName(path) == ModelOutline.FileName;

    /// <summary>The class that would be generated for a folder, such as <c>Line</c> for <c>Line.model</c>.</summary>
    private static string ClassNameOf(string folder)
    {
        var fullPath = Path.GetFullPath(folder == "" ? "." : folder);
        var folderName = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(fullPath));
        return Identifier.Stem(folderName);
    }

    private static ModeEvents ReadEvents(string folder, ModelOutline outline, Workload workload, Mode mode)
    {
        var mappings = outline.Mappings.Where(entry => entry.Mode == mode.Name).ToDictionary(entry => entry.Process);
        var fileName = EventFileWriter.FileName(mode.Name);
        return ReadFile(folder, fileName, Limits.EventFile, (text, path) =>
            new EventFileReader(workload, path, mappings).Read(text)
        );
    }

    private static long[][] ReadTimes(string folder, Workload workload, Mode mode)
    {
        var fileName = TimesFile.FileName(mode.Name);
        return ReadFile(folder, fileName, Limits.EventFile, (text, path) => TimesFile.Read(workload, text, path));
    }

    private static T ReadFile<T>(string folder, string fileName, long maxSize, Func<TextReader, string, T> read)
    {
        var path = OutputFolder.PathToRead(folder, fileName);
        if (!File.Exists(path))
            throw MissingFileError(folder, fileName);

        using var text = InputFile.Lines(path, maxSize);
        return read(text, path);
    }

    private static CompDseException MissingFileError(string folder, string fileName)
    {
        var location = new Location(folder);
        var format = Directory.Exists(folder) ? FolderFormats.Of(folder) : null;
        if (format is not null && format != FolderFormats.Model)
            return new(ErrorCode.ModelMissing, $"this is {format.Describe("a model")}", location);

        return new(
            ErrorCode.ModelMissing,
            $"there is no whole model here: {fileName} is missing. Name a folder that 'compdse derive TRACES -o MODEL' wrote.",
            location
        );
    }
}
