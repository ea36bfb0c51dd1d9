namespace CompDse;

/// <summary>Numbers and <c>$variables</c>, with the four operations and brackets.</summary>
internal sealed class Arithmetic(string text, Func<string, double> variables)
{
    private int _at,
        _depth;

    public double Value() => Sum() is var value && Next() is null && double.IsFinite(value) ? value : throw Invalid();

    private double Sum()
    {
        var value = Product();
        while (Next() is '+' or '-')
            value += text[_at++] == '+' ? Product() : -Product();
        return value;
    }

    private double Product()
    {
        var value = Factor();
        while (Next() is '*' or '/')
            value = text[_at++] == '*' ? value * Factor() : value / Factor();
        return value;
    }

    private double Factor()
    {
        var first = ++_depth <= Limits.NestedSteps ? Next() : null;
        _at += first is '(' or '-' or '$' ? 1 : 0;
        var value = first switch
        {
            '(' => Sum() is var inner && Next() == ')' && ++_at > 0 ? inner : throw Invalid(),
            '-' => -Factor(),
            '$' => variables(Take(at => char.IsLetterOrDigit(text[at]) || text[at] == '_')),
            not null when Numeral.TryReal(Take(IsOfANumber), out var number) => number,
            _ => throw Invalid(),
        };
        _depth--;
        return value;

        bool IsOfANumber(int at) =>
            text[at] is (>= '0' and <= '9') or '.' or 'e' or 'E'
            || (text[at] is '+' or '-' && at > 0 && text[at - 1] is 'e' or 'E');
    }

    private char? Next()
    {
        Take(at => char.IsWhiteSpace(text[at]));
        return _at < text.Length ? text[_at] : null;
    }

    private string Take(Func<int, bool> fits)
    {
        var from = _at;
        while (_at < text.Length && fits(_at))
            _at++;
        return text[from.._at];
    }

    private CompDseException Invalid() =>
        new(
            ErrorCode.UmlFile,
            $"'{text}' gives no number. Write numbers and $variables with + - * / and brackets, and do not divide by zero."
        );
}
