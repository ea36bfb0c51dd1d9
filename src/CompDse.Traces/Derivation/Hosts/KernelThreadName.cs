using System.Text;

namespace CompDse.Traces;

/// <summary>Cuts a thread's name as Linux does, so that the names in two traces can be compared.</summary>
internal static class KernelThreadName
{
    private const int MostBytes = 15;

    /// <summary>
    /// Keeps the characters that fit wholly in the kernel's name. In a name that the kernel has cut already, a
    /// character that was cut in two has become a replacement character, which is dropped too.
    /// </summary>
    public static string Cut(string name)
    {
        var bytes = 0;
        var length = 0;
        foreach (var character in name.EnumerateRunes())
        {
            bytes += character.Utf8SequenceLength;
            if (bytes > MostBytes || character == Rune.ReplacementChar)
                break;
            length += character.Utf16SequenceLength;
        }

        return name[..length];
    }

    /// <summary>
    /// Cuts a name as the kernel does if the program spelt its accents as characters of their own, which take more
    /// bytes.
    /// </summary>
    public static string CutDecomposed(string name) => UnicodeForm.Composed(Cut(UnicodeForm.Decomposed(name)));

    /// <summary>
    /// Whether two names that begin alike may be one thread's: they are equal, or one is short enough to have been cut.
    /// </summary>
    public static bool MayBeSame(string first, string second) =>
        first.Equals(second, StringComparison.OrdinalIgnoreCase) || first == Cut(first) || second == Cut(second);
}
