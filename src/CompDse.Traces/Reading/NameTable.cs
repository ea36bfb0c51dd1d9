namespace CompDse.Traces;

/// <summary>
/// One value for each name. An accented letter is the same whether it is one character or, as macOS writes it, two.
/// </summary>
/// <param name="create">Makes the value for a name that is new.</param>
internal sealed class NameTable<T>(Func<string, T> create)
{
    private readonly Dictionary<string, T> _byName = [];

    /// <summary>The values by the spellings seen so far. Looking one up allocates no string.</summary>
    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> _bySpelling = NewSpanLookup();

    public IEnumerable<T> Values => _byName.Values;

    public T GetOrAdd(ReadOnlySpan<char> spelling) =>
        _bySpelling.TryGetValue(spelling, out var value) ? value : AddSpelling(spelling.ToString());

    private static Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> NewSpanLookup() =>
        new Dictionary<string, T>().GetAlternateLookup<ReadOnlySpan<char>>();

    private T AddSpelling(string spelling)
    {
        // U+FFFE is no character, and comes only from damaged text.
        var name = UnicodeForm.Composed(spelling).Replace('\ufffe', '\ufffd');
        if (!_byName.TryGetValue(name, out var value))
        {
            value = create(name);
            _byName[name] = value;
        }

        _bySpelling.Dictionary[spelling] = value;
        return value;
    }
}
