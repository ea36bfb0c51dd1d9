using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>Where a table's header is, what separates its fields, and where each wanted column is in it.</summary>
/// <param name="Line">Its line, counted from 1.</param>
/// <param name="End">The offset in the text of the line after it.</param>
/// <param name="Separator">A comma, semicolon, tab or bar.</param>
/// <param name="Width">Its number of fields.</param>
/// <param name="Positions">For each wanted column its position, or -1.</param>
internal sealed partial record CsvHeader(int Line, int End, char Separator, int Width, int[] Positions)
{
    private const int MostLinesAbove = 100;

    /// <summary>Its fields, without quotes.</summary>
    private List<string> Titles { get; init; } = [];

    /// <summary>The header is the first line that has all required columns. What stands above it is a title.</summary>
    public static CsvHeader Find(string head, CsvColumn[] columns, TextOptions options, string path)
    {
        var best = Candidates(head, columns, options.Columns)
            .MaxBy(header => Required(header.Header).Count(position => position >= 0));
        if (best.Header is not null && !best.Header.Missing(columns).Any())
        {
            return best.Twice is null
                ? best.Header
                : throw new CompDseException(
                    ErrorCode.TraceHeader,
                    $"the header has the column '{best.Twice}' twice. Remove or rename one.",
                    new(path, best.Header.Line)
                );
        }

        var found =
            best.Header is not null && Required(best.Header).Any(position => position >= 0) ? best.Header : null;
        var cause =
            found is not null ? $"the header has no column '{found.Missing(columns).First().Name}'"
            : head.StartsWith("PK\u0003", StringComparison.Ordinal) ? "this is a workbook or a zip file, not text"
            : head.AsSpan().IsWhiteSpace() ? "the file is empty"
            : "there is no header";
        var names = string.Join(',', columns.Where(column => column.IsRequired).Select(column => column.Name));
        throw new CompDseException(
            ErrorCode.TraceHeader,
            $"{cause}. Save it as CSV with at least the columns {names}{(options.IsTrace ? $", or name yours in {TracePoints.FileName}" : "")}.",
            new(path, found?.Line ?? 1)
        );

        IEnumerable<int> Required(CsvHeader header) => header.Positions.Where((_, at) => columns[at].IsRequired);
    }

    public static bool IsIn(string head, CsvColumn[] columns, Dictionary<string, string> ownNames) =>
        Candidates(head, columns, ownNames).Any(candidate => !candidate.Header.Missing(columns).Any());

    /// <summary>The title of a wanted column as the file has it, or null if the file lacks the column.</summary>
    public string? TitleOf(int column) => Positions[column] < 0 ? null : Titles[Positions[column]];

    /// <summary>
    /// The numbers of the lines above the header that look like rows. Sorting a sheet together with its header puts
    /// them there.
    /// </summary>
    public List<int> RowsAbove(string head, CsvColumn[] columns)
    {
        var times = Positions.Where((_, at) => columns[at] is { IsRequired: true, Content: CsvContent.Time }).ToList();
        var required = columns.Count(column => column.IsRequired);
        return
        [
            .. TextLine()
                .Matches(head)
                .Take(Line - 1)
                .Index()
                .Where(line => IsRow(line.Item.Groups[1].Value))
                .Select(line => line.Index + 1),
        ];

        bool IsRow(string line)
        {
            var fields = Split(line, Separator);
            return !line.StartsWith('#')
                && fields.Count(field => field != "") >= required
                && times.TrueForAll(at => fields.ElementAtOrDefault(at) is [>= '0' and <= '9', ..]);
        }
    }

    private static IEnumerable<(CsvHeader Header, string? Twice)> Candidates(
        string head,
        CsvColumn[] columns,
        Dictionary<string, string> ownNames
    )
    {
        foreach (var (index, line) in TextLine().Matches(head).Take(MostLinesAbove + 1).Index())
        {
            foreach (var separator in ",;\t|")
            {
                var fields = Split(line.Groups[1].Value, separator);
                var matches = Array.ConvertAll(columns, column => Matches(fields, column, columns, ownNames));
                var twice = columns.Where((_, at) => matches[at].Count > 1).FirstOrDefault()?.Name;
                var header = new CsvHeader(
                    index + 1,
                    line.Index + line.Length,
                    separator,
                    fields.Count,
                    Array.ConvertAll(matches, match => match.FirstOrDefault(-1))
                )
                {
                    Titles = fields,
                };
                yield return (header, twice);
                if (!header.Missing(columns).Any())
                    yield break;
            }
        }
    }

    // The user's name comes first, then the standard one, so that an alias never takes a column from them. Names with a
    // unit come last.
    private static List<int> Matches(
        List<string> titles,
        CsvColumn column,
        CsvColumn[] all,
        Dictionary<string, string> ownNames
    )
    {
        var names = column.Names.Prepend(ownNames.GetValueOrDefault(column.Name)).OfType<string>().ToList();
        var exact = names.Select(name => PositionsOf(title => title.Equals(name, StringComparison.OrdinalIgnoreCase)));
        var withUnit = names.Select(name =>
            PositionsOf(title => column.IsTitledWithUnit(title, name) && !all.Any(other => other.IsNamed(title)))
        );
        return exact.Concat(withUnit).FirstOrDefault(positions => positions.Count > 0, []);

        List<int> PositionsOf(Func<string, bool> fits) =>
            [.. Enumerable.Range(0, titles.Count).Where(at => fits(titles[at]))];
    }

    private static List<string> Split(string line, char separator)
    {
        var fields = new List<string>();
        var start = 0;
        var quoted = false;
        for (var at = 0; at <= line.Length; at++)
        {
            quoted ^= at < line.Length && line[at] == '"';
            if (at < line.Length && (quoted || line[at] != separator))
                continue;
            fields.Add(line[start..at].Trim().Trim('"').TrimStart('#').Trim());
            start = at + 1;
        }

        return fields;
    }

    private IEnumerable<CsvColumn> Missing(CsvColumn[] columns) =>
        columns.Where((column, at) => column.IsRequired && Positions[at] < 0);

    [GeneratedRegex(@"\G([^\r\n]*)(?:\r\n|\r|\n|\z)")]
    private static partial Regex TextLine();
}
