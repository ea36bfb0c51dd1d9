using System.Text;

namespace CompDse.Tests;

public sealed class UnicodeFormTests : IDisposable
{
    private const string Composed = "F\u00f6rderer";
    private const string Decomposed = "Fo\u0308rderer";

    private readonly TraceFolder _traces = new();

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void Every_character_of_the_basic_plane_has_the_forms_that_ICU_gives()
    {
        foreach (var text in Enumerable.Range(0, 0xfffe).Where(Rune.IsValid).Select(char.ConvertFromUtf32))
        {
            Assert.Equal(text.Normalize(NormalizationForm.FormD), UnicodeForm.Decomposed(text));
            Assert.Equal(text.Normalize(NormalizationForm.FormC), UnicodeForm.Composed(text));
        }
    }

    [Fact]
    public void Random_runs_of_letters_and_marks_compose_as_in_ICU()
    {
        const string Alphabet =
            "aeo\u00ea\u1ea1\u0301\u0302\u0308\u0323\u0327\u031b\u0344\u304b\u3099\u1100\u1161\u11a8\uac00\u0b47\u0b3e\u212b";
        var random = new Random(1);
        for (var round = 0; round < 5000; round++)
        {
            var text = new string(random.GetItems(Alphabet.AsSpan(), 6));
            Assert.Equal(text.Normalize(), UnicodeForm.Composed(text));
        }
    }

    // The tests run with ICU, but the tool as a program runs without it.
    [Fact]
    public void Two_spellings_of_a_process_are_one_process_in_the_tool()
    {
        _traces.Process(Decomposed).Main(0, 7);
        _traces.Process(Composed).Runs(0, 7);

        var traceFolder = _traces.Write();
        Shell.Run(_traces.Scratch.Root, "dotnet", Repository.Tool, "derive", traceFolder, "-o", "model").Succeeded();

        var mapping = Assert.Single(Model.Load(_traces.Scratch["model"]).Outline.Mappings);
        Assert.Equal(Composed, mapping.Process);
        Assert.Equal(7000, mapping.Cycles);
    }

    [Fact]
    public void A_name_that_the_kernel_cut_in_the_other_spelling_is_found()
    {
        // The first 15 bytes are 14 letters where the umlaut is one character, and 13 where it is two.
        _traces.Process($"{Decomposed}steuerung").Main(0, 7);
        _traces.Process($"{Decomposed}steue").Runs(0, 7);
        Assert.Equal(7000, _traces.Derive().Outline.Mappings.Single().Cycles);
    }

    [Fact]
    public void Two_spellings_of_an_id_pair_a_send_with_its_receive()
    {
        _traces.Process("a").Runs(0, 2).Sends(Composed, 0, 2);
        _traces.Process("b").Runs(3, 4).Receives(Decomposed, 3, 4);
        Assert.Equal("a -> b", _traces.Derive().AsTraced.Workload.Channels.Single().ToString());
    }

    [Fact]
    public void Two_spellings_of_a_host_in_two_modes_are_one_host()
    {
        _traces.Process("a", host: Decomposed, mode: "day").Main(0, 3).Runs(0, 3);
        _traces.Process("a", host: Composed, mode: "night").Main(0, 5).Runs(0, 5);
        Assert.Equal(Decomposed, _traces.Derive().Outline.Hosts.Single().Name);
    }

    [Fact]
    public void An_unknown_name_that_looks_like_a_known_name_is_spelt_out() =>
        Assert.Contains(
            @"'Fo\u0308rderer' and 'F\u00f6rderer'",
            Spelling.Unknown("process", Decomposed, [Composed]).Message
        );
}
