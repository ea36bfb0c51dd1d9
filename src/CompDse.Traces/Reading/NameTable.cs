namespace CompDse.Traces;

/// <summary>
/// One value for each name. An accented letter is the same whether it is one character or, as macOS writes it, two.
/// </summary>
internal sealed class NameTable<T>(Func<string, T> create)
{
    private readonly Dictionary<string, T> _byName = [];
    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> _bySpelling = new Dictionary<
        string,
        T
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    public IEnumerable<T> Values => _byName.Values;

    public T this[ReadOnlySpan<char> spelling] =>
        _bySpelling.TryGetValue(spelling, out var value) ? value : _bySpelling[spelling] = Add(spelling.ToString());

    private T Add(string spelling)
    {
        // U+FFFE is no character, and comes only from damaged text.
        var name = UnicodeForm.Composed(spelling).Replace('\ufffe', '\ufffd');
        return _byName.TryGetValue(name, out var known) ? known : _byName[name] = create(name);
    }
}
