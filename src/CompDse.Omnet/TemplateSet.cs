using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;

namespace CompDse.Omnet;

/// <summary>
/// The built-in templates, and a user's in their place or beside them. Each renders one file, whose path is the
/// template's below the folder of its kind, without <c>.scriban</c>.
/// </summary>
internal sealed class TemplateSet
{
    /// <summary>The kind that <c>compdse new</c> renders, which cannot be overridden.</summary>
    public const string Study = "study";

    private const string Extension = ".scriban";

    private static readonly string[] Prefixes =
    [
        $"{OmnetProject.Kind}/",
        $"{InetProject.Kind}/",
        $"{QueueingRenderer.Templates}/",
        $"{FlowRenderer.Templates}/",
    ];

    private readonly string _prefix;
    private readonly List<string> _overrides;
    private readonly SortedDictionary<string, Template> _templates = new(StringComparer.Ordinal);

    /// <param name="kind">The kind of project.</param>
    /// <param name="overrides">Folders laid out like the built-in <c>templates</c>. A later one wins.</param>
    public TemplateSet(string kind, params IEnumerable<string> overrides)
    {
        _prefix = $"{kind}/";
        _overrides = [.. overrides];
        var assembly = typeof(TemplateSet).Assembly;
        foreach (
            var resource in assembly
                .GetManifestResourceNames()
                .Where(name => name.Replace('\\', '/').StartsWith(_prefix, StringComparison.Ordinal))
        )
        {
            using var text = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            Add(resource, text.ReadToEnd(), $"templates/{resource}");
        }

        foreach (var folder in _overrides)
        {
            var files = Directory.Exists(folder)
                ? Directory.GetFiles(folder, $"*{Extension}", SearchOption.AllDirectories)
                : [];
            if (files.Length == 0)
            {
                throw new CompDseException(
                    ErrorCode.Template,
                    $"there is no *{Extension} file here. Name a folder that has {_prefix}FILE{Extension}.",
                    new(folder)
                );
            }

            if (
                _templates.Keys.Select(name => Path.Combine(folder, _prefix, name)).FirstOrDefault(File.Exists) is
                { } misnamed
            )
            {
                throw new CompDseException(
                    ErrorCode.Template,
                    $"this file would override nothing. Add {Extension} to its name.",
                    new(misnamed)
                );
            }
            foreach (var file in files.Order(StringComparer.Ordinal))
                Add(Path.GetRelativePath(folder, file), InputFile.Text(file, Limits.Template), file);
        }
    }

    /// <summary>Those of another kind of project, with the same overrides.</summary>
    public TemplateSet Of(string kind) => new(kind, _overrides);

    public IEnumerable<OutputFile> Render(ScriptObject variables) =>
        _templates.Select(template => new OutputFile(template.Key, text =>
            text.Write(Render(template.Value, variables))
        ));

    // ScriptObject.From works by reflection, which the native tool lacks.
    public IEnumerable<OutputFile> RenderPlain(Dictionary<string, object?> variables)
    {
        var globals = new ScriptObject();
        foreach (var (name, value) in variables)
            globals[name] = value is IEnumerable<string> list ? new ScriptArray(list) : value;
        return Render(globals);
    }

    private static string Render(Template template, ScriptObject variables)
    {
        // A loop over all processes of a large model is no runaway, nor is a long list of design points.
        var context = new TemplateContext
        {
            StrictVariables = true,
            EnableRelaxedMemberAccess = false,
            LoopLimit = 0,
            LimitToString = 0,
            NewLine = "\n",
        };
        context.PushGlobal(variables);
        context.PushGlobal(new ScriptObject());
        try
        {
            return template.Render(context);
        }
        catch (ScriptRuntimeException e)
        {
            throw Error(e.OriginalMessage, new(e.Span.FileName, e.Span.Start.Line + 1));
        }
    }

    private static CompDseException Error(string cause, Location at) =>
        new(ErrorCode.Template, $"{cause.TrimEnd('.')}. Correct the template.", at);

    private void Add(string relativePath, string text, string source)
    {
        var name = relativePath.Replace('\\', '/');
        if (
            !Prefixes.Append(_prefix).Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))
            || name.Split('/').Any(part => part == Extension || part.StartsWith(".compdse", StringComparison.Ordinal))
        )
        {
            var nearest = Spelling.Nearest(name, _templates.Keys.Select(known => _prefix + known + Extension));
            throw new CompDseException(
                ErrorCode.Template,
                $"'{name}' is no place for a template. Put it below {_prefix}, as in {nearest}.",
                new(source)
            );
        }

        if (!name.StartsWith(_prefix, StringComparison.Ordinal))
            return;

        var template = Template.Parse(text.Replace("\r\n", "\n", StringComparison.Ordinal), source);
        if (
            template.HasErrors
            && template.Messages.First(message => message.Type == Scriban.Parsing.ParserMessageType.Error) is var error
        )
        {
            throw Error(error.Message, new(source, error.Span.Start.Line + 1));
        }
        _templates[name[_prefix.Length..^Extension.Length]] = template;
    }
}
