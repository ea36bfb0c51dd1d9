using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>
/// Finds a table's header, which is the first line that has all required columns. What stands above it is a title.
/// </summary>
/// <param name="head">The beginning of the table's text.</param>
/// <param name="columns">The columns that the reader wants.</param>
/// <param name="options">The user's own names for columns.</param>
internal sealed partial class CsvHeaderSearch(string head, CsvColumn[] columns, ReadOptions options)
{
    private const int MostLinesAbove = 100;
    private const string Separators = ",;\t|";

    private readonly List<CsvColumn> _requiredColumns = [.. columns.Where(column => column.IsRequired)];

    public bool HasHeader() => BestCandidate().MissingColumns.Count == 0;

    /// <summary>Gives the header. If there is none, the error is about the line that is most like a header.</summary>
    public CsvHeader Find(string path)
    {
        var best = BestCandidate();
        if (best.MissingColumns.Count > 0)
            throw NoHeader(best, path);

        if (best.RepeatedColumn is not null)
        {
            throw new CompDseException(
                ErrorCode.TraceHeader,
                $"the header has the column '{best.RepeatedColumn.Name}' twice. Remove or rename one.",
                new(path, best.Header.Line)
            );
        }

        return best.Header;
    }

    /// <summary>
    /// Gives the numbers of the lines above the header that look like rows. Sorting a sheet together with its header
    /// puts them there.
    /// </summary>
    public IEnumerable<int> FindRowsAbove(CsvHeader header)
    {
        foreach (var (index, line) in TextLine().Matches(head).Take(header.Line - 1).Index())
        {
            if (LooksLikeRow(line.Groups["text"].Value, header))
                yield return index + 1;
        }
    }

    private static List<string> Split(string line, char separator)
    {
        var fields = new List<string>();
        var fieldStart = 0;
        var isInQuotes = false;
        for (var index = 0; index < line.Length; index++)
        {
            if (line[index] == '"')
                isInQuotes = !isInQuotes;
            if (isInQuotes || line[index] != separator)
                continue;

            fields.Add(BareTitle(line[fieldStart..index]));
            fieldStart = index + 1;
        }

        fields.Add(BareTitle(line[fieldStart..]));
        return fields;
    }

    // Some programs write the header as a comment.
    private static string BareTitle(string field) => field.Trim().Trim('"').TrimStart('#').Trim();

    private static List<int> PositionsWhere(List<string> titles, Func<string, bool> fits) =>
        [.. Enumerable.Range(0, titles.Count).Where(position => fits(titles[position]))];

    /// <summary>The first reading of a line that lacks the fewest required columns.</summary>
    private Candidate BestCandidate()
    {
        Candidate? best = null;
        foreach (var (index, line) in TextLine().Matches(head).Take(MostLinesAbove + 1).Index())
        {
            foreach (var separator in Separators)
            {
                var candidate = ReadAsHeader(line, lineNumber: index + 1, separator);
                if (candidate.MissingColumns.Count == 0)
                    return candidate;
                if (best is null || candidate.MissingColumns.Count < best.MissingColumns.Count)
                    best = candidate;
            }
        }

        // Even an empty text has one line.
        return best!;
    }

    private Candidate ReadAsHeader(Match line, int lineNumber, char separator)
    {
        var titles = Split(line.Groups["text"].Value, separator);
        var positions = new int[columns.Length];
        var missingColumns = new List<CsvColumn>();
        CsvColumn? repeatedColumn = null;
        foreach (var (index, column) in columns.Index())
        {
            var matches = PositionsOf(column, titles);
            positions[index] = matches.FirstOrDefault(CsvHeader.Absent);
            if (matches.Count == 0 && column.IsRequired)
                missingColumns.Add(column);
            if (matches.Count > 1)
                repeatedColumn ??= column;
        }

        var header = new CsvHeader(lineNumber, line.Index + line.Length, separator, titles, positions);
        return new(header, missingColumns, repeatedColumn);
    }

    // The user's name comes first, then the standard name, so that an alias never takes a column from them. Names with
    // a unit come last.
    private List<int> PositionsOf(CsvColumn column, List<string> titles)
    {
        var names = column.Names.ToList();
        if (options.Columns.TryGetValue(column.Name, out var usersName))
            names.Insert(0, usersName);

        foreach (var name in names)
        {
            var positions = PositionsWhere(titles, title => title.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (positions.Count > 0)
                return positions;
        }

        foreach (var name in names)
        {
            var positions = PositionsWhere(titles, title =>
                column.IsTitledWithUnit(title, name) && !NamesAColumn(title)
            );
            if (positions.Count > 0)
                return positions;
        }

        return [];
    }

    private bool NamesAColumn(string title) => columns.Any(column => column.IsNamed(title));

    /// <summary>Whether a line has enough fields for a row, and a digit at the start of each required time.</summary>
    private bool LooksLikeRow(string line, CsvHeader header)
    {
        var fields = Split(line, header.Separator);
        if (line.StartsWith('#') || fields.Count(field => field != "") < _requiredColumns.Count)
            return false;

        foreach (var (column, position) in columns.Zip(header.Positions))
        {
            var isRequiredTime = column is { IsRequired: true, Content: CsvContent.Time };
            var startsWithDigit = fields.ElementAtOrDefault(position) is [>= '0' and <= '9', ..];
            if (isRequiredTime && !startsWithDigit)
                return false;
        }

        return true;
    }

    private CompDseException NoHeader(Candidate best, string path)
    {
        var names = string.Join(',', _requiredColumns.Select(column => column.Name));
        var alternative = options.IsTrace ? $", or name yours in {TracePoints.FileName}" : "";
        var remedy = $"Save it as CSV with at least the columns {names}{alternative}.";

        var hasAnyRequiredColumn = best.MissingColumns.Count < _requiredColumns.Count;
        if (!hasAnyRequiredColumn)
            return new(ErrorCode.TraceHeader, $"{DescribeTextWithoutHeader()}. {remedy}", new(path, 1));

        var cause = $"the header has no column '{best.MissingColumns[0].Name}'";
        return new(ErrorCode.TraceHeader, $"{cause}. {remedy}", new(path, best.Header.Line));
    }

    private string DescribeTextWithoutHeader()
    {
        if (head.StartsWith("PK\u0003", StringComparison.Ordinal))
            return "this is a workbook or a zip file, not text";

        return head.AsSpan().IsWhiteSpace() ? "the file is empty" : "there is no header";
    }

    /// <summary>One line together with its ending.</summary>
    [GeneratedRegex(@"\G(?<text>[^\r\n]*)(?:\r\n|\r|\n|\z)")]
    private static partial Regex TextLine();

    /// <summary>A line that is read as a header with one separator, and what speaks against that reading.</summary>
    private sealed record Candidate(CsvHeader Header, List<CsvColumn> MissingColumns, CsvColumn? RepeatedColumn);
}
