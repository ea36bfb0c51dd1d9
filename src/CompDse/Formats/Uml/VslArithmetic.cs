namespace CompDse;

/// <summary>
/// Evaluates an expression of numbers and <c>$variables</c>, with the four operations and brackets, by recursive
/// descent.
/// </summary>
/// <param name="text">The expression.</param>
/// <param name="valueOf">Gives the value of a variable by its name without the <c>$</c>.</param>
internal sealed class VslArithmetic(string text, Func<string, double> valueOf)
{
    private int _position;
    private int _nestingDepth;

    public double Evaluate()
    {
        var value = ReadSum();
        SkipWhiteSpace();
        if (_position < text.Length || !double.IsFinite(value))
            throw InvalidExpression();

        return value;
    }

    private double ReadSum()
    {
        var value = ReadProduct();
        while (true)
        {
            if (TrySkip('+'))
                value += ReadProduct();
            else if (TrySkip('-'))
                value -= ReadProduct();
            else
                return value;
        }
    }

    private double ReadProduct()
    {
        var value = ReadFactor();
        while (true)
        {
            if (TrySkip('*'))
                value *= ReadFactor();
            else if (TrySkip('/'))
                value /= ReadFactor();
            else
                return value;
        }
    }

    private double ReadFactor()
    {
        _nestingDepth++;
        if (_nestingDepth > Limits.NestedSteps)
            throw InvalidExpression();

        double value;
        if (TrySkip('('))
            value = ReadUpToClosingBracket();
        else if (TrySkip('-'))
            value = -ReadFactor();
        else if (TrySkip('$'))
            value = valueOf(ReadWhile(IsPartOfName));
        else
            value = ReadNumber();

        _nestingDepth--;
        return value;
    }

    private double ReadUpToClosingBracket()
    {
        var value = ReadSum();
        if (!TrySkip(')'))
            throw InvalidExpression();

        return value;
    }

    private double ReadNumber()
    {
        if (!Numeral.TryReal(ReadWhile(IsPartOfNumber), out var number))
            throw InvalidExpression();

        return number;
    }

    private bool IsPartOfName(int position) => char.IsLetterOrDigit(text[position]) || text[position] == '_';

    private bool IsPartOfNumber(int position)
    {
        var character = text[position];
        if (char.IsAsciiDigit(character) || character is '.' or 'e' or 'E')
            return true;

        // A sign belongs to the number only in its exponent.
        var followsExponentMark = position > 0 && text[position - 1] is 'e' or 'E';
        return followsExponentMark && character is '+' or '-';
    }

    /// <summary>Skips white space, and then skips the next character if it is the given symbol.</summary>
    private bool TrySkip(char symbol)
    {
        SkipWhiteSpace();
        if (_position == text.Length || text[_position] != symbol)
            return false;

        _position++;
        return true;
    }

    private void SkipWhiteSpace()
    {
        while (_position < text.Length && char.IsWhiteSpace(text[_position]))
            _position++;
    }

    private string ReadWhile(Func<int, bool> acceptsPosition)
    {
        var start = _position;
        while (_position < text.Length && acceptsPosition(_position))
            _position++;
        return text[start.._position];
    }

    private CompDseException InvalidExpression() =>
        new(
            ErrorCode.UmlFile,
            $"'{text}' gives no number. "
                + "Write numbers and $variables with + - * / and brackets, and do not divide by zero."
        );
}
