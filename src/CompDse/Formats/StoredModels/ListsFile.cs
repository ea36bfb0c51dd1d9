namespace CompDse;

/// <summary>
/// The file with the lists of cycles or times that are too long for a line of the outline. Each list has a heading, and
/// then one value on a line.
/// </summary>
internal sealed class ListsFile
{
    public const string FileName = "values.lists";

    private const string Magic = "compdse-lists";
    private const int Version = 1;
    private const string Heading = "list ";

    private readonly Dictionary<string, StoredList> _lists = [];
    private readonly string _path;

    private ListsFile(string path) => _path = path;

    public static void Write(IEnumerable<(string Name, IEnumerable<string> Values)> lists, TextWriter text)
    {
        text.WriteLine($"{Magic} {Version}");
        foreach (var (name, values) in lists)
        {
            text.WriteLine();
            text.WriteLine(Heading + name);
            foreach (var value in values)
                text.WriteLine(value);
        }

        text.WriteLine();
        text.WriteLine("end");
    }

    public static ListsFile Read(TextReader text, string path)
    {
        FormatHeader.Check(text.ReadLine(), Magic, Version, path);

        var file = new ListsFile(path);
        StoredList? list = null;
        var lineNumber = 1;
        var hasEnded = false;
        while (text.ReadLine()?.Trim() is { } line)
        {
            lineNumber++;
            if (line == "" || line[0] == '#')
                continue;

            if (hasEnded)
                throw file.Error("there is text after 'end'. Move it up, or remove it.", lineNumber);
            if (line == "end")
                hasEnded = true;
            else if (line.Replace('\t', ' ').StartsWith(Heading, StringComparison.Ordinal))
                list = file.AddList(line[Heading.Length..].Trim(), lineNumber);
            else if (list is null)
                throw file.Error("a value comes before the first list. Put 'list NAME' above it.", lineNumber);
            else
                list.Values.Add((line, lineNumber));
        }

        if (!hasEnded)
        {
            throw file.Error(
                "the file is cut off: its last line is not 'end'. Restore it, or add that line if it is whole.",
                lineNumber
            );
        }

        return file;
    }

    /// <summary>
    /// Returns the values of a list, which are cycles or times as <paramref name="parse"/> reads them.
    /// </summary>
    public List<long> ValuesOf(string name, Func<string, long> parse)
    {
        if (!_lists.TryGetValue(name, out var list))
            throw Spelling.Unknown("list", name, _lists.Keys, $"Correct the name, or add the list to {FileName}.");
        if (list.Values.Count == 0)
            throw Error($"the list '{name}' is empty. Give at least one value.", list.Line);

        return list.Values.ConvertAll(value =>
        {
            try
            {
                return parse(value.Text);
            }
            catch (CompDseException error)
            {
                throw error.At(new Location(_path, value.Line));
            }
        });
    }

    private StoredList AddList(string name, int line)
    {
        var list = new StoredList(line, []);
        if (!_lists.TryAdd(name, list))
            throw Error($"the list '{name}' is given twice. Remove or rename one.", line);

        return list;
    }

    private CompDseException Error(string message, int line) =>
        new(ErrorCode.ModelSyntax, message, new Location(_path, line));

    private sealed record StoredList(int Line, List<(string Text, int Line)> Values);
}
