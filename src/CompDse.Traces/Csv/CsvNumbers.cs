using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>
/// The numbers of one table. Its first fraction shows whether it has a decimal point or a decimal comma. From then on the other
/// mark can only group thousands, which settles what <c>6.000</c> means.
/// </summary>
internal sealed partial class CsvNumbers
{
    private char? _mark;

    public char DecimalMark => _mark ?? '.';

    public bool TrySeconds(ReadOnlySpan<char> text, out long nanoseconds)
    {
        if (_mark is null && text.LastIndexOfAny('.', ',') is >= 0 and var last && !text.Contains(':') && text.Count(text[last]) == 1)
            _mark = text[last];
        return (_mark != ',' && FieldText.TrySeconds(text, out nanoseconds)) || FieldText.TrySeconds(Plain(text, isWhole: false), out nanoseconds);
    }

    public bool TryWhole(ReadOnlySpan<char> text, out long value) =>
        FieldText.TryDigits(text, out value) || FieldText.TryWhole(Plain(text, isWhole: true), out value);

    public bool TryFrequency(ReadOnlySpan<char> text, out long hertz) => text is [.., 'z']
        ? FieldText.TryFrequency(text.ToString().Replace(DecimalMark, '.'), out hertz)
        : TryWhole(text, out hertz) && hertz is > 0 and <= FieldText.HighestFrequency;

    /// <summary>The number with a point and without groups, or nothing if its marks could mean two things.</summary>
    private string Plain(ReadOnlySpan<char> text, bool isWhole)
    {
        var number = text.ToString();
        var grouped = Grouped().Match(number);
        if (grouped.Success && grouped.Groups[1].Value[0] is var separator && separator != _mark)
        {
            // A time such as 730.311 in a table of decimal commas is more likely a slip than 730311 seconds.
            var isDoubtful = separator is '.' or ',' && !grouped.Groups[2].Success && (!isWhole || (_mark is null && number.Count(c => c == separator) == 1));
            return isDoubtful ? "" : number.Replace(separator.ToString(), "", StringComparison.Ordinal).Replace(',', '.');
        }

        return _mark is not null && number.Contains(_mark == '.' ? ',' : '.', StringComparison.Ordinal) ? "" : number.Replace(',', '.');
    }

    [GeneratedRegex(@"\A-?[1-9][0-9]{0,2}([.,' \u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*((?!\1)[.,][0-9]+)?\z")]
    private static partial Regex Grouped();
}
