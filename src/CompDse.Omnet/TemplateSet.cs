using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;

namespace CompDse.Omnet;

/// <summary>
/// The templates of one kind of project: the built-in templates, and a user's in their place or beside them. Each
/// template renders one file, whose path is the template's path below the folder of its kind, without
/// <c>.scriban</c>.
/// </summary>
internal sealed class TemplateSet
{
    /// <summary>The kind that <c>compdse new</c> renders, which cannot be overridden.</summary>
    public const string Study = "study";

    private const string Extension = ".scriban";

    /// <summary>CompDse's own files in an output folder have names that begin like this.</summary>
    private const string ReservedPrefix = ".compdse";

    /// <summary>The folders of the kinds that a user may override.</summary>
    private static readonly string[] OverridableFolders =
    [
        $"{OmnetProject.Kind}/",
        $"{InetProject.Kind}/",
        $"{QueueingRenderer.Templates}/",
        $"{FlowRenderer.Templates}/",
    ];

    private readonly string _kindFolder;
    private readonly List<string> _overrides;
    private readonly SortedDictionary<string, Template> _templatesByOutputPath = new(StringComparer.Ordinal);

    /// <param name="kind">The kind of project.</param>
    /// <param name="overrides">Folders laid out like the built-in <c>templates</c>. A later folder wins.</param>
    public TemplateSet(string kind, params IEnumerable<string> overrides)
    {
        _kindFolder = $"{kind}/";
        _overrides = [.. overrides];

        AddBuiltInTemplates();
        foreach (var folder in _overrides)
            AddOverrides(folder);
    }

    /// <summary>The templates of another kind of project, with the same overrides.</summary>
    public TemplateSet Of(string kind) => new(kind, _overrides);

    public IEnumerable<OutputFile> Render(ScriptObject variables)
    {
        foreach (var (path, template) in _templatesByOutputPath)
            yield return new(path, writer => writer.Write(Render(template, variables)));
    }

    /// <summary>Renders with variables that are single values or lists of strings.</summary>
    public IEnumerable<OutputFile> RenderPlain(Dictionary<string, object?> variables)
    {
        // ScriptObject.From works by reflection, which the native tool lacks.
        var globals = new ScriptObject();
        foreach (var (name, value) in variables)
            globals[name] = value is IEnumerable<string> list ? new ScriptArray(list) : value;
        return Render(globals);
    }

    private static string Render(Template template, ScriptObject variables)
    {
        // Scriban's limits are off, since a large model has long loops over its processes and its design points.
        var context = new TemplateContext
        {
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            LoopLimit = 0,
            LimitToString = 0,
            NewLine = "\n",
        };
        context.PushGlobal(variables);

        // A template's own variables go into this object, so that other templates do not see them.
        context.PushGlobal(new ScriptObject());
        try
        {
            return template.Render(context);
        }
        catch (ScriptRuntimeException error)
        {
            throw TemplateError(error.OriginalMessage, new(error.Span.FileName, error.Span.Start.Line + 1));
        }
    }

    private static Template Parse(string text, string source)
    {
        var template = Template.Parse(text.Replace("\r\n", "\n", StringComparison.Ordinal), source);
        if (!template.HasErrors)
            return template;

        var error = template.Messages.First(message => message.Type == ParserMessageType.Error);
        throw TemplateError(error.Message, new(source, error.Span.Start.Line + 1));
    }

    private static CompDseException TemplateError(string cause, Location location) =>
        new(ErrorCode.Template, $"{cause.TrimEnd('.')}. Correct the template.", location);

    private static string WithForwardSlashes(string path) => path.Replace('\\', '/');

    private static bool IsBelow(string path, string folder) => path.StartsWith(folder, StringComparison.Ordinal);

    private static bool IsReservedName(string name) =>
        name == Extension || name.StartsWith(ReservedPrefix, StringComparison.Ordinal);

    private void AddBuiltInTemplates()
    {
        var assembly = typeof(TemplateSet).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames())
        {
            if (!IsBelow(WithForwardSlashes(resource), _kindFolder))
                continue;

            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            Add(resource, reader.ReadToEnd(), source: $"templates/{resource}");
        }
    }

    private void AddOverrides(string folder)
    {
        var files = Directory.Exists(folder)
            ? Directory.GetFiles(folder, $"*{Extension}", SearchOption.AllDirectories)
            : [];
        if (files.Length == 0)
        {
            throw new CompDseException(
                ErrorCode.Template,
                $"there is no *{Extension} file here. Name a folder that has {_kindFolder}FILE{Extension}.",
                new(folder)
            );
        }

        RefuseOverridesWithoutExtension(folder);
        foreach (var file in files.Order(StringComparer.Ordinal))
            Add(Path.GetRelativePath(folder, file), InputFile.Text(file, Limits.Template), source: file);
    }

    private void RefuseOverridesWithoutExtension(string folder)
    {
        var pathsWithoutExtension = _templatesByOutputPath.Keys.Select(path => Path.Combine(folder, _kindFolder, path));
        var misnamed = pathsWithoutExtension.FirstOrDefault(File.Exists);
        if (misnamed is not null)
        {
            throw new CompDseException(
                ErrorCode.Template,
                $"this file would override nothing. Add {Extension} to its name.",
                new(misnamed)
            );
        }
    }

    /// <summary>Adds a template, unless it is for another kind of project. Errors name its source.</summary>
    private void Add(string relativePath, string text, string source)
    {
        var path = WithForwardSlashes(relativePath);
        RefuseMisplacedTemplate(path, source);
        if (!IsBelow(path, _kindFolder))
            return;

        var outputPath = path[_kindFolder.Length..^Extension.Length];
        _templatesByOutputPath[outputPath] = Parse(text, source);
    }

    private void RefuseMisplacedTemplate(string path, string source)
    {
        var isOfKnownKind = OverridableFolders.Append(_kindFolder).Any(folder => IsBelow(path, folder));
        var hasReservedName = path.Split('/').Any(IsReservedName);
        if (isOfKnownKind && !hasReservedName)
            return;

        var knownPaths = _templatesByOutputPath.Keys.Select(outputPath => _kindFolder + outputPath + Extension);
        var nearest = Spelling.Nearest(path, knownPaths);
        throw new CompDseException(
            ErrorCode.Template,
            $"'{path}' is no place for a template. Put it below {_kindFolder}, as in {nearest}.",
            new(source)
        );
    }
}
