namespace CompDse;

/// <summary>
/// A stored model: the workload, and the platform and mappings with which it was traced or written.
/// </summary>
public sealed partial class Model : ITraceFacts
{
    /// <summary>The kind of output in the manifest of a model's folder.</summary>
    internal const string Kind = "model";

    private const string UsualClassName = "Traced";

    private readonly Func<Workload, Mode, long[][]?> _loadTimes;
    private string _className = UsualClassName;

    /// <param name="outline">The model's structure.</param>
    /// <param name="events">Loads a mode's events.</param>
    /// <param name="times">
    /// Loads the traced times of a mode's messages, by channel. It gives null for a mode that has none.
    /// </param>
    /// <param name="tasks">The tasks, topics and chains, if there are any.</param>
    internal Model(
        ModelOutline outline,
        Func<Workload, Mode, ModeEvents> events,
        Func<Workload, Mode, long[][]?> times,
        TaskSet? tasks = null
    )
    {
        Outline = outline.Sorted();
        _loadTimes = times;

        var processes = outline.Processes.Select(process => process.Name);
        var channels = outline.Channels.Select(channel => (channel.Source, channel.Target, channel.Via));
        var modes = outline.Modes.Select(mode => mode.Name);
        var workload = new Workload(processes, outline.Endpoints, channels, modes, events, tasks) { Trace = this };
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
    /// Opens the folder that <c>compdse derive</c> wrote, or one that was written by hand. Unless the model has tasks
    /// or chains, a mode's events are read when it is first run.
    /// </summary>
    /// <exception cref="CompDseException">The model is missing, damaged or of a newer version.</exception>
    public static Model Load(string path)
    {
        var folder = IsOutlineFile(path) ? Path.GetDirectoryName(path) ?? "" : path;
        if (File.Exists(folder))
            throw FileFormats.Refusal(folder, FileFormats.OfFile(folder), "a model's folder");

        var model = Read(new(folder));
        model._className = ClassNameOf(folder);
        model.LoadOtherRuns(folder);
        return model;
    }

    /// <summary>A model in which every process runs tasks, and none replays events.</summary>
    /// <param name="outline">The model's structure.</param>
    /// <param name="tasks">The tasks, topics and chains.</param>
    /// <param name="path">The file or folder after which printed code names the model's class, if there is one.</param>
    internal static Model OfTasks(ModelOutline outline, TaskSet tasks, string? path = null) =>
        new(
            outline,
            events: (workload, _) => new([.. workload.Processes.Select(_ => Array.Empty<WorkloadEvent>())]),
            times: (_, _) => null,
            tasks
        )
        {
            _className = path is null ? UsualClassName : ClassNameOf(path),
        };

    /// <summary>Whether the path is a model's folder, or the outline in such a folder.</summary>
    internal static bool ExistsAt(string path)
    {
        var outlinePath = IsOutlineFile(path) ? path : OutputFolder.PathToRead(path, ModelOutline.FileName);
        return File.Exists(outlinePath);
    }

    bool ITraceFacts.HasMessageTimes(Mode mode) => _loadTimes(AsTraced.Workload, mode) is not null;

    long[][] ITraceFacts.MessageTimes(int mode)
    {
        var name = Outline.Modes[mode].Name;
        if (_loadTimes(AsTraced.Workload, Mode.Named(name)) is { } times)
            return times;

        // The times are those of channels, so a model of tasks alone has never had a file of them.
        var hasOnlyTasks = Outline.Channels.Count == 0 && AsTraced.Workload.TaskSet.Tasks.Length > 0;
        var message = hasOnlyTasks
            ? $"the model describes tasks, and has no traced jobs in mode '{name}', so there is nothing to compare with. "
                + "To check its deadlines and chains, use 'compdse timing'."
            : $"the model has no traced times of messages in mode '{name}', so there is nothing to compare with. "
                + $"Validate a model that was derived from traces. If this one was, restore {TimesFile.FileName(name)}.";
        throw new CompDseException(ErrorCode.NotValidatable, message);
    }

    /// <summary>
    /// Returns this model with other settings of its hosts or processes. The new model takes over the outline and the
    /// workload, so this model must not be used again.
    /// </summary>
    internal Model Amended(Action<ModelOutline> amend) => new(this, amend);

    internal void Save(string folder) => OutputFolder.Replace(folder, Kind, [.. OwnFiles(), .. FilesOfOtherRuns()]);

    private List<OutputFile> OwnFiles()
    {
        var workload = AsTraced.Workload;
        var samplers = new SamplerWriter();
        var outlineLines = new OutlineWriter(Outline, workload.TaskSet, samplers).Lines();
        List<OutputFile> files = [new(ModelOutline.FileName, text => outlineLines.ForEach(text.WriteLine))];
        if (samplers.Lists.Count > 0)
            files.Add(new(ListsFile.FileName, text => ListsFile.Write(samplers.Lists, text)));

        foreach (var (index, mode) in workload.Modes.Index())
        {
            if (HasEventFile(workload, ReplayedMappings(Outline, workload, mode)))
            {
                files.Add(
                    new(EventFileWriter.FileName(mode.Name), text => EventFileWriter.Write(workload, index, text))
                );
            }
        }

        foreach (var mode in workload.Modes)
        {
            if (_loadTimes(workload, mode) is { } times)
                files.Add(new(TimesFile.FileName(mode.Name), text => TimesFile.Write(workload, times, text)));
        }

        return files;
    }

    private static Model Read(RunFolder folder)
    {
        var lists = new Lazy<ListsFile>(() => ReadLists(folder));
        var tasks = new TaskSetReader(new SamplerReader(lists));
        var outline = ReadFile(folder, ModelOutline.FileName, Limits.Outline, (text, outlinePath) =>
            OutlineReader.Read(text, outlinePath, tasks)
        );
        var model = new Model(
            outline,
            events: (workload, mode) => ReadEvents(folder, outline, workload, mode),
            times: (workload, mode) => ReadTimes(folder, outline, workload, mode),
            tasks.ToTaskSet(outline)
        );
        TaskSetCheck.Verify(model.AsTraced.Workload, tasks);
        return model;
    }

    private static bool IsOutlineFile(string path) => Path.GetFileName(path) == ModelOutline.FileName;

    /// <summary>The class that would be generated for a folder, such as <c>Line</c> for <c>Line.model</c>.</summary>
    private static string ClassNameOf(string folder)
    {
        var fullPath = Path.GetFullPath(folder == "" ? "." : folder);
        var folderName = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(fullPath));
        return Identifier.Stem(folderName);
    }

    /// <summary>The mapping of each process that replays events in a mode, by the process's name.</summary>
    private static Dictionary<string, MappingEntry> ReplayedMappings(ModelOutline outline, Workload workload, Mode mode)
    {
        var runsTasks = workload.RunsTasksIn(mode);
        return outline
            .Mappings.Where(entry =>
                entry.Mode == mode.Name && !runsTasks[workload.IndexOf(Process.Named(entry.Process))]
            )
            .ToDictionary(entry => entry.Process);
    }

    /// <summary>A model of tasks needs no event file for a mode in which nothing is replayed.</summary>
    private static bool HasEventFile(Workload workload, Dictionary<string, MappingEntry> replayed) =>
        replayed.Count > 0 || workload.TaskSet.IsEmpty;

    private static ModeEvents ReadEvents(RunFolder folder, ModelOutline outline, Workload workload, Mode mode)
    {
        var mappings = ReplayedMappings(outline, workload, mode);
        var sequences = new WorkloadEvent[]?[workload.Processes.Count];
        if (HasEventFile(workload, mappings))
        {
            sequences = ReadFile(folder, EventFileWriter.FileName(mode.Name), Limits.EventFile, (text, path) =>
                new EventFileReader(workload, path, mappings).Read(text)
            );
        }

        foreach (var (process, runsTasks) in workload.RunsTasksIn(mode).Index())
        {
            if (runsTasks)
                sequences[process] = [];
        }

        return new ModeEvents(sequences);
    }

    private static long[][]? ReadTimes(RunFolder folder, ModelOutline outline, Workload workload, Mode mode)
    {
        // Each traced mode of version 1 has the file, so a model that lacks it there is damaged.
        var fileName = TimesFile.FileName(mode.Name);
        var isOptional = outline.StoredVersion > 1 || workload.TracedDuration(workload.IndexOf(mode)) is null;
        if (isOptional && !File.Exists(folder.PathOf(fileName)))
            return null;

        return ReadFile(folder, fileName, Limits.EventFile, (text, path) => TimesFile.Read(workload, text, path));
    }

    private static ListsFile ReadLists(RunFolder folder)
    {
        // The error has no location, so that it gets the line that refers to a list.
        if (!File.Exists(folder.PathOf(ListsFile.FileName)))
        {
            throw new CompDseException(
                ErrorCode.ModelMissing,
                $"this line refers to a list, but {ListsFile.FileName} is missing. Restore it, or give the values here."
            );
        }

        return ReadFile(folder, ListsFile.FileName, Limits.EventFile, ListsFile.Read);
    }

    private static T ReadFile<T>(RunFolder folder, string fileName, long maxSize, Func<TextReader, string, T> read)
    {
        var path = folder.PathOf(fileName);
        if (!File.Exists(path))
            throw MissingFileError(folder.Root, folder.Prefix + fileName);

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
            $"there is no whole model here: {fileName} is missing. "
                + "Name a folder that 'compdse derive TRACES -o MODEL' wrote.",
            location
        );
    }
}
