using System.Reflection;
using System.Security;
using System.Text;
using CompDse.Omnet;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary>
/// Writes a new study. Its files are the user's from then on, so no list of them is kept, and none is ever replaced.
/// </summary>
internal sealed class StudyScaffold(string folder)
{
    private const string Package = "CompDse.Codegen";
    private const string DefaultProjectName = "Study";

    /// <summary>
    /// The project's name is also that of its assembly, which must differ from the assemblies that it refers to.
    /// </summary>
    private static readonly string[] ReferencedAssemblies =
    [
        "compdse",
        "system",
        "netstandard",
        "mscorlib",
        "windowsbase",
    ];

    /// <summary>For each path within the study, what writes the file's content.</summary>
    private readonly Dictionary<string, Action<Stream>> _files = [];

    /// <summary>The version of the tool, and of the package that it carries.</summary>
    public static string Version { get; } =
        typeof(StudyScaffold)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;

    /// <param name="source">What the study starts from, or null for a workload that is written by hand.</param>
    public void Write(StudySource? source)
    {
        CheckFolder(source);

        // A source that lies inside the study is used where it is, and any other source is copied into the study.
        var pathOfSourceInside = source is null ? null : PathWithin(folder, source.Origin);
        AddTemplateFiles(source, sourcePath: pathOfSourceInside ?? source?.PathOfCopy ?? "traces");
        AddPackage();
        if (source is not null && pathOfSourceInside is null)
            AddCopyOf(source);

        CheckNothingIsInTheWay();
        WriteFiles();
    }

    /// <returns>
    /// The relative path of <paramref name="inner"/>, or null if it lies outside <paramref name="outer"/>.
    /// </returns>
    public static string? PathWithin(string outer, string inner)
    {
        var path = Path.GetRelativePath(outer, inner).Replace('\\', '/');
        var isOutside = Path.IsPathRooted(path) || path.Split('/')[0] == "..";
        return isOutside ? null : path;
    }

    /// <summary>
    /// Writes each character that has a meaning in MSBuild as its hexadecimal code, and escapes the result for XML.
    /// </summary>
    private static string EscapeForMsBuild(string text)
    {
        const string SpecialCharacters = "%$@;*?'\r\n\t";
        var pieces = text.Select(character =>
            SpecialCharacters.Contains(character) ? $"%{(int)character:X2}" : $"{character}"
        );
        return SecurityElement.Escape(string.Concat(pieces));
    }

    /// <summary>The attributes that give a build the options of the derivation.</summary>
    private static IEnumerable<string> MetadataOf(DerivationOptions options)
    {
        if (options.Threads.Count > 0)
            yield return $"Threads=\"{string.Join(';', options.Threads.Select(EscapeForMsBuild))}\"";
        if (options.Ancestors.Count > 0)
            yield return $"Ancestors=\"{string.Join(';', options.Ancestors.Select(EscapeForMsBuild))}\"";
        if (options.KeepsHousekeeping)
            yield return "Housekeeping=\"true\"";
        if (options.KeepsBackground)
            yield return "Background=\"true\"";
    }

    private static void WriteText(OutputFile file, Stream target)
    {
        using var text = new StreamWriter(
            target,
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            leaveOpen: true
        );
        file.Write(text);
    }

    private static void CopyContent(string file, Stream target)
    {
        // A named pipe has no length, and opening it would wait for a writer.
        if (new FileInfo(file) is { Length: 0, LinkTarget: null })
            return;

        using var content = File.OpenRead(file);
        content.CopyTo(target);
    }

    /// <summary>Creates the folder of a file, and gives the file's full path.</summary>
    private static string CreateFolderFor(string file)
    {
        var parent = Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        return Path.Combine(parent.FullName, Path.GetFileName(file));
    }

    private static bool IsProjectFile(string file) => file.EndsWith(".csproj", StringComparison.Ordinal);

    private void CheckFolder(StudySource? source)
    {
        if (File.Exists(folder))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is a file, but a study is a folder. Choose another path.",
                new(folder)
            );
        }

        if (source is not null && PathWithin(source.Origin, folder) is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"the study would lie inside '{source.Origin}'. Choose a folder beside that.",
                new(folder)
            );
        }
    }

    private void AddTemplateFiles(StudySource? source, string sourcePath)
    {
        var variables = new Dictionary<string, object?>
        {
            ["version"] = Version,
            ["item"] = source?.ItemName,
            ["include"] = EscapeForMsBuild(sourcePath),
            ["metadata"] = MetadataOf(source?.Options ?? new()),
            ["feeds"] = NuGetFeeds.FindUnmapped(folder).ConvertAll(SecurityElement.Escape),
        };
        if (source is not null)
            new FirstExperiments(source.Model).AddVariables(variables);

        foreach (var file in new TemplateSet(TemplateSet.Study).RenderPlain(variables))
            _files.Add(FileNameOfTemplate(file.Path), target => WriteText(file, target));
    }

    private string FileNameOfTemplate(string template)
    {
        if (template == "Study.csproj")
            return $"{ProjectName()}.csproj";

        // The templates of .gitignore and .gitattributes are named without the dot.
        return template.StartsWith("git", StringComparison.Ordinal) ? $".{template}" : template;
    }

    /// <summary>The folder's name, without the characters that are awkward in the name of a project.</summary>
    private string ProjectName()
    {
        var folderName = new DirectoryInfo(folder).Name;
        var characters = folderName.Where(character => char.IsLetterOrDigit(character) || character is '-' or '_');
        var name = string.Concat(characters).TrimStart('-');

        var isReferenced = ReferencedAssemblies.Any(assembly =>
            assembly.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        return name == "" || isReferenced ? DefaultProjectName : name;
    }

    private void AddPackage()
    {
        var package = typeof(StudyScaffold).Assembly.GetManifestResourceStream(Package)!;
        _files[$"packages/{Package}.{Version}.nupkg"] = package.CopyTo;
    }

    private void AddCopyOf(StudySource source)
    {
        CheckIsFree(source.FolderOfCopy);
        foreach (var file in source.Files)
            _files[source.CopyOf(file)] = target => CopyContent(file, target);
    }

    private void CheckNothingIsInTheWay()
    {
        if (!Directory.Exists(folder))
            return;

        foreach (var file in _files.Keys)
            CheckIsFree(file);

        // A project of any name is in the way, since 'dotnet build' does not choose between two projects in one folder.
        foreach (var project in Directory.GetFiles(folder, "*.csproj"))
            CheckIsFree(Path.GetFileName(project));
    }

    private void CheckIsFree(string pathInStudy)
    {
        var path = Path.Combine(folder, pathInStudy);
        if (Path.Exists(path))
        {
            throw new CompDseException(
                ErrorCode.ForeignFile,
                "this is there already, so nothing was written. Start the study in another folder.",
                new(path)
            );
        }
    }

    /// <summary>
    /// Every file is staged before any is moved into place, so that a full disk leaves nothing behind.
    /// </summary>
    private void WriteFiles()
    {
        var folderExisted = Directory.Exists(folder);
        var staging = Path.Combine(folder, $".compdse-{Path.GetRandomFileName()}");
        try
        {
            foreach (var (file, writeContent) in _files)
            {
                using var target = File.Create(CreateFolderFor(Path.Combine(staging, file)));
                writeContent(target);
            }

            // The project file is moved last, so a study that has one is whole.
            foreach (var file in _files.Keys.OrderBy(IsProjectFile))
                File.Move(Path.Combine(staging, file), CreateFolderFor(Path.Combine(folder, file)));
        }
        finally
        {
            if (Directory.Exists(staging))
                Directory.Delete(staging, recursive: true);
            if (!folderExisted)
                OutputFolder.DeleteIfEmpty(folder);
        }
    }
}
