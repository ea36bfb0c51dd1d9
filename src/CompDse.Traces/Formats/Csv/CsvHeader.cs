namespace CompDse.Traces;

/// <summary>Where a table's header is, what separates its fields, and where each wanted column is in it.</summary>
/// <param name="Line">Its line, counted from 1.</param>
/// <param name="End">The offset in the text of the line after it.</param>
/// <param name="Separator">A comma, semicolon, tab or bar.</param>
/// <param name="Titles">Its fields, without quotes.</param>
/// <param name="Positions">For each wanted column, its position among the fields, or <see cref="Absent"/>.</param>
internal sealed record CsvHeader(int Line, int End, char Separator, List<string> Titles, int[] Positions)
{
    public const int Absent = -1;

    /// <summary>The number of fields.</summary>
    public int Width { get; } = Titles.Count;

    /// <summary>The title of a wanted column as the file has it, or null if the file lacks the column.</summary>
    public string? TitleOf(int column) => Positions[column] == Absent ? null : Titles[Positions[column]];
}
