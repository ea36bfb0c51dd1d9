namespace CompDse.Traces;

/// <summary>One event of a BTF file, with names in place of the numbers of the numeric mode.</summary>
/// <param name="Time">The time in the unit of the file.</param>
/// <param name="Source">The entity that acts.</param>
/// <param name="Type">The type of the target, in upper case.</param>
/// <param name="Target">The entity that is acted on.</param>
/// <param name="Instance">The target's instance, or 0 if it has none.</param>
/// <param name="Action">What happens, in lower case.</param>
/// <param name="Note">The optional last field.</param>
/// <param name="Location">Where the line is.</param>
internal sealed record BtfLine(
    long Time,
    string Source,
    string Type,
    string Target,
    long Instance,
    string Action,
    string Note,
    Location Location
)
{
    private const int RequiredFields = 7;
    private const string Fields = "TIME,SOURCE,INSTANCE,TYPE,TARGET,INSTANCE,ACTION";

    /// <summary>Spreadsheets put quotes around fields, and the specification's examples pad them.</summary>
    private static readonly char[] Padding = [' ', '\t', '"'];

    public bool IsOfTask => Type is "T" or "I" or "ISR";

    public static BtfLine Parse(string text, BtfHeader header, Location location)
    {
        // A note may have commas of its own.
        var fields = Array.ConvertAll(text.Split(',', RequiredFields + 1), field => field.Trim(Padding));
        if (fields.Length < RequiredFields || fields[3] == "" || fields[4] == "" || fields[6] == "")
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                $"'{FieldText.Excerpt(text)}' is no event of the form {Fields}, with commas between the fields. "
                    + "If the file was cut off, remove this line or export the trace again.",
                location
            );
        }

        return new(
            ParseTime(fields[0], location),
            header.EntityName(fields[1]),
            header.TypeName(fields[3], location),
            header.EntityName(fields[4]),
            FieldText.TryDigits(fields[5], out var instance) ? instance : 0,
            fields[6].ToLowerInvariant(),
            fields.Length > RequiredFields ? fields[RequiredFields] : "",
            location
        );
    }

    private static long ParseTime(string text, Location location)
    {
        // A spreadsheet writes a long number with an exponent and drops digits, so only plain digits are taken.
        var isPlain = !text.AsSpan().ContainsAnyExceptInRange('0', '9');
        if (isPlain && FieldText.TryWhole(text, out var time))
            return time;

        throw new CompDseException(
            ErrorCode.TraceValue,
            $"the time '{FieldText.Excerpt(text)}' is no whole number of the unit that #timeScale gives. "
                + "Export the trace again, with a finer unit if it needs decimals.",
            location
        );
    }
}
