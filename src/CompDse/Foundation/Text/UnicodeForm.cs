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
    private const int FirstSyllable = 0xac00,
        FirstLead = 0x1100,
        FirstVowel = 0x1161,
        NoTrail = 0x11a7;
    private const int Leads = 19,
        Vowels = 21,
        Trails = 28;

    /// <summary>The text in the form NFC.</summary>
    public static string Composed(string text) => Ascii.IsValid(text) ? text : TextOf(Compose(Decompose(text)));

    /// <summary>The text in the form NFD.</summary>
    public static string Decomposed(string text) => Ascii.IsValid(text) ? text : TextOf(Decompose(text));

    public static bool AreEquivalent(ReadOnlySpan<char> a, ReadOnlySpan<char> b) =>
        a.SequenceEqual(b)
        || (!Ascii.IsValid(a) && !Ascii.IsValid(b) && Decomposed(a.ToString()) == Decomposed(b.ToString()));

    /// <summary>
    /// A name as it is spelt among the known names, or unchanged if none of them is equivalent to it.
    /// </summary>
    public static string SpeltAsIn(IReadOnlyCollection<string> known, string name) =>
        known.Contains(name) ? name : known.FirstOrDefault(candidate => AreEquivalent(candidate, name), name);

    private static string TextOf(List<int> characters) => string.Concat(characters.Select(char.ConvertFromUtf32));

    private static int ClassOf(int character) => Tables.CombiningClasses.GetValueOrDefault(character);

    private static List<int> Decompose(string text)
    {
        var characters = new List<int>();
        foreach (var rune in text.EnumerateRunes())
            AddDecomposed(rune.Value, characters);

        // Each run of combining marks is sorted by class, and marks of one class keep their order.
        var run = 0;
        var keyed = characters.ConvertAll(character =>
            (Run: ClassOf(character) == 0 ? ++run : run, Character: character)
        );
        return
        [
            .. keyed.OrderBy(each => each.Run).ThenBy(each => ClassOf(each.Character)).Select(each => each.Character),
        ];
    }

    private static void AddDecomposed(int character, List<int> characters)
    {
        var syllable = character - FirstSyllable;
        if (syllable is >= 0 and < Leads * Vowels * Trails)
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

    private static int? Composite(int first, int second)
    {
        if (first - FirstLead is >= 0 and < Leads && second - FirstVowel is >= 0 and < Vowels)
            return FirstSyllable + ((((first - FirstLead) * Vowels) + second - FirstVowel) * Trails);

        var syllable = first - FirstSyllable;
        if (
            syllable is >= 0 and < Leads * Vowels * Trails
            && syllable % Trails == 0
            && second - NoTrail is > 0 and < Trails
        )
        {
            return first + second - NoTrail;
        }

        return Tables.Composites.TryGetValue((first, second), out var composite) ? composite : null;
    }

    /// <summary>The tables are made only when the first name that is not ASCII appears.</summary>
    private static class Tables
    {
        public static readonly Dictionary<int, int[]> Decompositions = Mappings(UnicodeData.Compositions)
            .Concat(Mappings(UnicodeData.Exclusions))
            .ToDictionary();

        public static readonly Dictionary<(int First, int Second), int> Composites = Mappings(UnicodeData.Compositions)
            .ToDictionary(mapping => (mapping.Parts[0], mapping.Parts[1]), mapping => mapping.Character);

        public static readonly Dictionary<int, int> CombiningClasses = ReadClasses();

        private static IEnumerable<string[]> Entries(string table) =>
            table.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(entry => entry.Split('='));

        private static int Character(string digits) => Convert.ToInt32(digits, 16);

        private static IEnumerable<(int Character, int[] Parts)> Mappings(string table) =>
            Entries(table).Select(entry => (Character(entry[0]), Array.ConvertAll(entry[1].Split('+'), Character)));

        private static Dictionary<int, int> ReadClasses()
        {
            var classes = new Dictionary<int, int>();
            foreach (var entry in Entries(UnicodeData.CombiningClasses))
            {
                var range = entry[0].Split('-');
                for (var character = Character(range[0]); character <= Character(range[^1]); character++)
                    classes[character] = int.Parse(entry[1], CultureInfo.InvariantCulture);
            }

            return classes;
        }
    }
}
