using System.Reflection;
using System.Security;
using System.Text;
using CompDse.Omnet;

namespace CompDse.Cli;

/// <summary>The traces or the stored model that a study starts from.</summary>
internal sealed record StudySource(string Folder, Model Model, bool IsTraces);

/// <summary>
/// Writes a new study. Its files are the user's from then on, so no list of them is kept, and none is ever replaced.
/// </summary>
internal sealed class StudyScaffold(string folder)
{
    private const string Package = "CompDse.Codegen";

    /// <summary>The version of the tool, and of the package that it carries.</summary>
    public static string Version { get; } =
        typeof(StudyScaffold)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    public string Folder => folder;

    // The assembly gets this name too, which must not be one that it refers to.
    private string ProjectName =>
        string.Concat(new DirectoryInfo(folder).Name.Where(c => char.IsLetterOrDigit(c) || c is '-' or '_'))
            .TrimStart('-')
            is var name
        && name.ToLowerInvariant() is not ("" or "compdse" or "system" or "netstandard" or "mscorlib" or "windowsbase")
            ? name
            : "Study";

    public void Write(StudySource? source)
    {
        if (File.Exists(folder))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is a file, but a study is a folder. Choose another path.",
                new(folder)
            );
        }
        if (source is not null && Below(source.Folder, folder) is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"the study would lie inside '{source.Folder}'. Choose a folder beside that.",
                new(folder)
            );
        }

        var inside = source is null ? null : Below(folder, source.Folder);
        var place = inside ?? (source is { IsTraces: false } ? "Machine.model" : "traces");
        var files = Rendered(source, place);
        files[$"packages/{Package}.{Version}.nupkg"] = typeof(StudyScaffold)
            .Assembly.GetManifestResourceStream(Package)!
            .CopyTo;
        if (source is not null && inside is null)
        {
            RequireFree(Path.Combine(folder, place));
            foreach (var file in Traces.TraceLayout.FilesBelow(source.Folder, "*"))
                files[Path.Combine(place, Path.GetRelativePath(source.Folder, file))] = target => Copy(file, target);
        }

        foreach (
            var taken in files.Keys.Concat(
                Directory.Exists(folder) ? Directory.GetFiles(folder, "*.csproj").Select(Path.GetFileName) : []
            )
        )
        {
            RequireFree(Path.Combine(folder, taken!));
        }
        Commit(files);
    }

    /// <summary>The path from a folder to another, if that is the same or inside it.</summary>
    private static string? Below(string outer, string inner) =>
        Path.GetRelativePath(outer, inner).Replace('\\', '/') is var path
        && !Path.IsPathRooted(path)
        && path.Split('/')[0] != ".."
            ? path
            : null;

    private static void RequireFree(string path)
    {
        if (Path.Exists(path))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is there already, so nothing was written. Start the study in another folder.",
                new(path)
            );
        }
    }

    private static void Copy(string file, Stream target)
    {
        using var source = new FileInfo(file) is { Length: 0, LinkTarget: null } ? Stream.Null : File.OpenRead(file);
        source.CopyTo(target);
    }

    private static string ForMsBuild(string text) =>
        SecurityElement.Escape(string.Concat(text.Select(c => "%$@;*?'\r\n\t".Contains(c) ? $"%{(int)c:X2}" : $"{c}")));

    private Dictionary<string, Action<Stream>> Rendered(StudySource? source, string place)
    {
        var outline = source?.Model.Outline;
        var busiest = outline?.Hosts.MaxBy(host =>
            outline.Mappings.Where(entry => entry.Host == host.Name).Sum(entry => (double)entry.Cycles)
        );
        var traced = busiest?.CoreHertz.Length ?? 1;
        var variables = new Dictionary<string, object?>
        {
            ["version"] = Version,
            ["item"] =
                source is null ? null
                : source.IsTraces ? "CompDseTraces"
                : "CompDseModel",
            ["include"] = ForMsBuild(place),
            ["host"] = busiest is null ? null : Identifier.Of(busiest.Name),
            ["cores"] = string.Join(
                ", ",
                new SortedSet<int> { 1, 2, 4, traced, Math.Min(2 * traced, Limits.CoresOnAHost) }
            ),
            ["has_modes"] = outline?.Modes.Count > 1,
            ["feeds"] = NuGetFeeds.Unmapped(folder).ConvertAll(SecurityElement.Escape),
        };
        return new TemplateSet(TemplateSet.Study)
            .RenderPlain(variables)
            .ToDictionary(
                file =>
                    file.Path switch
                    {
                        "Study.csproj" => $"{ProjectName}.csproj",
                        ['g', 'i', 't', ..] => $".{file.Path}",
                        var path => path,
                    },
                file =>
                    (Action<Stream>)(
                        target =>
                        {
                            using var text = new StreamWriter(target, new UTF8Encoding(false), leaveOpen: true);
                            file.Write(text);
                        }
                    )
            );
    }

    // Everything is staged first, so that a full disk leaves nothing. The project file comes last.
    private void Commit(Dictionary<string, Action<Stream>> files)
    {
        var existed = Directory.Exists(folder);
        var staging = Path.Combine(folder, $".compdse-{Path.GetRandomFileName()}");
        try
        {
            foreach (var (file, write) in files)
            {
                using var target = File.Create(WithFolder(Path.Combine(staging, file)));
                write(target);
            }

            foreach (var file in files.Keys.OrderBy(file => file.EndsWith(".csproj", StringComparison.Ordinal)))
                File.Move(Path.Combine(staging, file), WithFolder(Path.Combine(folder, file)));
        }
        finally
        {
            if (Directory.Exists(staging))
                Directory.Delete(staging, recursive: true);
            if (!existed)
                OutputFolder.DeleteIfEmpty(folder);
        }

        static string WithFolder(string path) =>
            Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName, Path.GetFileName(path));
    }
}
