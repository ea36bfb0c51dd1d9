using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using CompDse.Storage;

namespace CompDse;

/// <summary>A model derived from traces: the workload, and the platform and mappings with which it was traced.</summary>
public sealed class Model
{
    internal const string Kind = "model";

    internal Model(ModelOutline outline, Func<Workload, Mode, ModeEvents> events)
    {
        Outline = outline.Sorted();
        var channels = outline.Channels.Select(channel => (channel.Source, channel.Target, channel.Via));
        var workload = new Workload(outline.Processes, outline.Endpoints, channels, outline.Modes.Select(mode => mode.Name), events);
        var platform = PlatformOf(outline);
        AsTraced = outline.Mappings.Aggregate(
            workload.On(platform), (design, entry) => design.Map(Process.Named(entry.Process), platform.Host(entry.Host), Mode.Named(entry.Mode)));
    }

    /// <summary>The design that was traced, in the first of its modes.</summary>
    public Design AsTraced { get; }

    internal ModelOutline Outline { get; }

    /// <summary>Opens the folder that <c>compdse derive</c> wrote. A mode's events are read when it is first run.</summary>
    /// <exception cref="CompDseException">The model is missing, damaged or of a newer version.</exception>
    public static Model Load(string path)
    {
        var folder = Path.GetFileName(path) == ModelOutline.FileName ? Path.GetDirectoryName(path) ?? "" : path;
        var outline = Read(folder, ModelOutline.FileName, OutlineReader.Read);
        return new(outline, (workload, mode) => Read(folder, EventFileWriter.FileName(mode.Name), (text, file) =>
            new EventFileReader(workload, file, outline.Mappings.Where(entry => entry.Mode == mode.Name).ToDictionary(entry => entry.Process)).Read(text)));
    }

    /// <summary>For generated code: opens the copy of a model that the build put beside the assembly of <paramref name="generated"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "An empty location is expected.")]
    public static Model LoadGenerated(Type generated, string fingerprint, Func<Simulator> createSimulator)
    {
        // An assembly inside a single-file program has no location.
        var beside = Path.GetDirectoryName(generated.Assembly.Location) is { Length: > 0 } own ? own : AppContext.BaseDirectory;
        var folder = Path.Combine(beside, "compdse", generated.Assembly.GetName().Name ?? "", generated.Name);
        var model = Load(folder);
        if (model.Outline.Fingerprint() != fingerprint)
        {
            throw new CompDseException(
                ErrorCode.ModelOutOfStep, $"this is not the model from which '{generated.Name}' was generated. Rebuild the project.", new(folder));
        }

        Simulator.Register(model.AsTraced.Workload, createSimulator);
        return model;
    }

    internal static bool ExistsAt(string path) =>
        File.Exists(Path.GetFileName(path) == ModelOutline.FileName ? path : OutputFolder.Newest(path, ModelOutline.FileName));

    internal void Save(string folder) => OutputFolder.Replace(folder, Kind,
    [
        new(ModelOutline.FileName, text => OutlineWriter.Write(Outline, text)),
        .. Outline.Modes.Select((mode, index) =>
            new OutputFile(EventFileWriter.FileName(mode.Name), text => EventFileWriter.Write(AsTraced.Workload, index, text))),
    ]);

    private static T Read<T>(string folder, string name, Func<TextReader, string, T> read)
    {
        var path = OutputFolder.Newest(folder, name);
        if (!File.Exists(path))
        {
            throw new CompDseException(
                ErrorCode.ModelMissing,
                $"there is no whole model here: {name} is missing. Name a folder that 'compdse derive TRACES -o MODEL' wrote.",
                new(folder));
        }

        using var text = new StreamReader(path, new FileStreamOptions { BufferSize = 1 << 16 });
        return read(text, path);
    }

    private static Platform PlatformOf(ModelOutline outline)
    {
        var platform = Platform.Empty;
        foreach (var entry in outline.Switches)
        {
            var declared = Switch.Named(entry.Name).WithDelay(new(entry.Delay));
            platform = platform.Add(entry.BitsPerSecond is { } rate ? declared.WithBandwidth(new(rate)) : declared);
        }

        foreach (var entry in outline.Hosts)
        {
            var spec = new HostSpec(entry.Name) { Scheduler = new(entry.Scheduler, new(entry.Quantum)), Addresses = [.. entry.Addresses] };
            platform = platform.Add(new Host(spec).WithCores(entry.CoreHertz.Select(hertz => hertz.Hz)).WithLocalDelay(new(entry.LocalDelay)));
        }

        platform = outline.Links.Aggregate(platform, (next, link) => next.Link(Host.Named(link.Host), Switch.Named(link.Switch)));
        return outline.Trunks.Aggregate(platform, (next, trunk) => next.Link(Switch.Named(trunk.A), Switch.Named(trunk.B), new(trunk.Delay)));
    }
}
