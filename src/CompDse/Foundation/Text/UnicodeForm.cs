using System.Globalization;
using System.Text;

namespace CompDse;

/// <summary>
/// Unicode's canonical forms, in which an accented letter is the same whether it is one character or, as macOS writes
/// it, two. The tool runs without ICU, and there <see cref="string.Normalize()"/> changes nothing.
/// </summary>
internal static class UnicodeForm
{
    // A Hangul syllable is composed by arithmetic, of a leading consonant, a vowel and perhaps a trailing consonant.
    private const int FirstSyllable = 0xac00;
    private const int FirstLead = 0x1100;
    private const int FirstVowel = 0x1161;
    private const int NoTrail = 0x11a7;
    private const int Leads = 19;
    private const int Vowels = 21;
    private const int Trails = 28;
    private const int Syllables = Leads * Vowels * Trails;

    /// <summary>The text in the form NFC.</summary>
    public static string Composed(string text) => Ascii.IsValid(text) ? text : TextOf(Compose(Decompose(text)));

    /// <summary>The text in the form NFD.</summary>
    public static string Decomposed(string text) => Ascii.IsValid(text) ? text : TextOf(Decompose(text));

    /// <summary>Whether two texts are equal, or differ only in how their characters are composed.</summary>
    public static bool AreEquivalent(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        if (a.SequenceEqual(b))
            return true;
        if (Ascii.IsValid(a) || Ascii.IsValid(b))
            return false;

        return Decomposed(a.ToString()) == Decomposed(b.ToString());
    }

    /// <summary>
    /// A name as it is spelt among the known names, or unchanged if none of them is equivalent to it.
    /// </summary>
    public static string SpeltAsIn(IReadOnlyCollection<string> known, string name) =>
        known.Contains(name) ? name : known.FirstOrDefault(candidate => AreEquivalent(candidate, name), name);

    private static string TextOf(List<int> characters) => string.Concat(characters.Select(char.ConvertFromUtf32));

    /// <summary>The canonical combining class. A character of class 0, such as a letter, is called a starter.</summary>
    private static int ClassOf(int character) => Tables.CombiningClasses.GetValueOrDefault(character);

    private static List<int> Decompose(string text)
    {
        var characters = new List<int>();
        foreach (var rune in text.EnumerateRunes())
            AddDecomposed(rune.Value, characters);

        return SortMarks(characters);
    }

    /// <summary>Sorts the combining marks after each starter by class. Marks of one class keep their order.</summary>
    private static List<int> SortMarks(List<int> characters)
    {
        var sorted = new List<int>(characters.Count);
        var marks = new List<int>();
        foreach (var character in characters)
        {
            if (ClassOf(character) != 0)
            {
                marks.Add(character);
                continue;
            }

            sorted.AddRange(marks.OrderBy(ClassOf));
            marks.Clear();
            sorted.Add(character);
        }

        sorted.AddRange(marks.OrderBy(ClassOf));
        return sorted;
    }

    private static void AddDecomposed(int character, List<int> characters)
    {
        var syllable = character - FirstSyllable;
        if (syllable is >= 0 and < Syllables)
        {
            characters.Add(FirstLead + (syllable / Trails / Vowels));
            characters.Add(FirstVowel + (syllable / Trails % Vowels));
            if (syllable % Trails != 0)
                characters.Add(NoTrail + (syllable % Trails));
        }
        else if (Tables.Decompositions.TryGetValue(character, out var parts))
        {
            foreach (var part in parts)
                AddDecomposed(part, characters);
        }
        else
        {
            characters.Add(character);
        }
    }

    private static List<int> Compose(List<int> decomposed)
    {
        var composed = new List<int>();
        var starter = -1;
        foreach (var character in decomposed)
        {
            // A character joins the last starter unless a mark of the same or a higher class stands between the two.
            var reachesStarter =
                starter >= 0 && (starter == composed.Count - 1 || ClassOf(composed[^1]) < ClassOf(character));
            if (reachesStarter && Composite(composed[starter], character) is { } composite)
            {
                composed[starter] = composite;
                continue;
            }

            if (ClassOf(character) == 0)
                starter = composed.Count;
            composed.Add(character);
        }

        return composed;
    }

    /// <summary>The one character that stands for two, or null if there is none.</summary>
    private static int? Composite(int first, int second)
    {
        var lead = first - FirstLead;
        var vowel = second - FirstVowel;
        if (lead is >= 0 and < Leads && vowel is >= 0 and < Vowels)
            return FirstSyllable + (((lead * Vowels) + vowel) * Trails);

        var syllable = first - FirstSyllable;
        var trail = second - NoTrail;
        var isSyllableWithoutTrail = syllable is >= 0 and < Syllables && syllable % Trails == 0;
        if (isSyllableWithoutTrail && trail is > 0 and < Trails)
            return first + trail;

        return Tables.Composites.TryGetValue((first, second), out var composite) ? composite : null;
    }

    /// <summary>The tables are made only when the first name that is not ASCII appears.</summary>
    private static class Tables
    {
        public static readonly Dictionary<int, int[]> Decompositions = ReadDecompositions();
        public static readonly Dictionary<(int First, int Second), int> Composites = ReadComposites();
        public static readonly Dictionary<int, int> CombiningClasses = ReadClasses();

        /// <summary>
        /// Splits a table into its entries, which are written as <c>key=value</c> with white space between.
        /// </summary>
        private static IEnumerable<KeyValuePair<string, string>> ReadEntries(string table)
        {
            foreach (var entry in table.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
            {
                var sides = entry.Split('=');
                yield return KeyValuePair.Create(sides[0], sides[1]);
            }
        }

        private static int ParseCharacter(string hexDigits) => Convert.ToInt32(hexDigits, 16);

        private static int[] ParseParts(string parts) => Array.ConvertAll(parts.Split('+'), ParseCharacter);

        private static Dictionary<int, int[]> ReadDecompositions()
        {
            var entries = ReadEntries(UnicodeData.Compositions).Concat(ReadEntries(UnicodeData.Exclusions));
            return entries.ToDictionary(entry => ParseCharacter(entry.Key), entry => ParseParts(entry.Value));
        }

        private static Dictionary<(int First, int Second), int> ReadComposites()
        {
            var composites = new Dictionary<(int First, int Second), int>();
            foreach (var entry in ReadEntries(UnicodeData.Compositions))
            {
                var parts = ParseParts(entry.Value);
                composites.Add((parts[0], parts[1]), ParseCharacter(entry.Key));
            }

            return composites;
        }

        private static Dictionary<int, int> ReadClasses()
        {
            var classes = new Dictionary<int, int>();
            foreach (var entry in ReadEntries(UnicodeData.CombiningClasses))
            {
                var range = entry.Key.Split('-');
                var first = ParseCharacter(range[0]);
                var last = ParseCharacter(range[^1]);
                var combiningClass = int.Parse(entry.Value, CultureInfo.InvariantCulture);
                for (var character = first; character <= last; character++)
                    classes[character] = combiningClass;
            }

            return classes;
        }
    }
}
