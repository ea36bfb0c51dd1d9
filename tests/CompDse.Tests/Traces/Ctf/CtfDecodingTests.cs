using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>Streams whose bytes were worked out by hand from the two specifications.</summary>
public sealed class CtfDecodingTests : IDisposable
{
    public const string Ctf2Payload = """
        {"type": "structure", "member-classes": [
          {"name": "has", "field-class": {"type": "fixed-length-boolean", "length": 8, "byte-order": "little-endian"}},
          {"name": "maybe", "field-class": {"type": "optional", "selector-field-location": {"path": ["has"]}, "field-class": "u8"}},
          {"name": "leb", "field-class": {"type": "variable-length-signed-integer"}},
          {"name": "count", "field-class": {"type": "variable-length-unsigned-integer"}},
          {"name": "inner", "field-class": {"type": "structure", "member-classes": [
            {"name": "text", "field-class": {"type": "dynamic-length-string", "length-field-location": {"path": [null, "count"]}}}]}},
          {"name": "wide", "field-class": {"type": "null-terminated-string", "encoding": "utf-16be"}},
          {"name": "choice", "field-class": {"type": "variant", "selector-field-location": {"origin": "event-record-payload", "path": ["count"]}, "options": [
            {"selector-field-ranges": [[0, 1]], "field-class": "u8"},
            {"selector-field-ranges": [[2, 9]], "field-class": {"type": "static-length-array", "length": 2, "element-field-class": "u8"}}]}},
          {"name": "flipped", "field-class": {"type": "fixed-length-bit-array", "length": 8, "byte-order": "little-endian", "bit-order": "last-to-first"}}]}
        """;

    public const string Ctf2Bytes = "01 2a 7f 02 6869 00e9 0000 0506 01" + "00 8001 00 0000 07 c0";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    public static string Ctf2(string payload) =>
        $$$"""
            {{{"\u001e"}}}{"type": "preamble", "version": 2}
            {{{"\u001e"}}}{"type": "field-class-alias", "name": "u8", "field-class": {"type": "fixed-length-unsigned-integer", "length": 8, "byte-order": "little-endian"}}
            {{{"\u001e"}}}{"type": "data-stream-class"}
            {{{"\u001e"}}}{"type": "event-record-class", "name": "e", "payload-field-class": {{{payload}}}}
            """;

    private static string Tsdl(string order, string fields) =>
        $$"""
            typealias integer { size = 8; } := u8; typedef integer { size = 16; signed = true; align = 16; } i16;
            trace { major = 1; minor = 8; byte_order = {{order}}; };
            event { name = e; fields := struct { {{fields}} }; }; // the only one
            """;

    private IEnumerable<string> Decode(string metadata, string hex)
    {
        _scratch.Write("metadata", metadata);
        File.WriteAllBytes(_scratch["stream"], Convert.FromHexString(hex.Replace(" ", "")));
        return CtfValues.Read(_scratch.Root).Select(decoded => string.Join(' ', decoded.Values));
    }

    [Theory]
    [InlineData("le", "integer { size = 3; } a; integer { size = 13; signed = 1; } b;", "f5ff", "5 -2")]
    [InlineData("be", "integer { size = 3; } a; integer { size = 13; signed = 1; } b;", "bffe", "5 -2")]
    [InlineData(
        "le",
        "integer { size = 4; } a; integer { size = 64; align = 1; } b; integer { size = 4; } c;",
        "f1ffffffffffffff2f",
        "1 18446744073709551615 2"
    )]
    [InlineData(
        "be",
        "integer { size = 4; } a; integer { size = 64; align = 1; } b; integer { size = 4; } c;",
        "180000000000000012",
        "1 9223372036854775809 2"
    )]
    [InlineData("le", "u8 a; i16 b; integer { size = 16; byte_order = network; } c;", "01 00 feff 0102", "1 -2 258")]
    [InlineData("be", "floating_point { exp_dig = 8; mant_dig = 24; } x;", "3fc00000", "1.5")]
    [InlineData("le", "u8 _n; struct { i16 v[_n]; string s; } items[2];", "01 00 0500 6100 0600 00", "1 5 'a' 6 ''")]
    [InlineData(
        "le",
        "u8 n; integer { size = 8; encoding = UTF8; } s[event.fields.n], t[2];",
        "04 c3a90078 6162",
        "4 'é' 'ab'"
    )]
    [InlineData(
        "le",
        "enum : u8 { a, \"b\" = 0x10 ... 020, c } k; variant <k> { u8 a; string _b; i16 c; } v;",
        "10 7800",
        "16 'x'"
    )]
    public void CTF_1_fields_are_decoded(string order, string fields, string hex, string expected) =>
        Assert.Equal([expected], Decode(Tsdl(order, fields), hex));

    [Fact]
    public void CTF_2_fields_are_decoded() =>
        Assert.Equal(["1 42 -1 2 'hi' 'é' 5 6 128", "0 128 0 '' '' 7 3"], Decode(Ctf2(Ctf2Payload), Ctf2Bytes));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Compact_time_stamps_wrap_and_extended_ones_reset_the_clock(bool bigEndian)
    {
        long[] times = [5, 100_000_000, 200_000_000, 300_000_000, 9_000_000_000, 9_000_000_001];
        var writer = new CtfWriter(_scratch.Root, "event { name = near; id = 0; }; event { name = far; id = 40; };")
        {
            BigEndian = bigEndian,
            Origin = 1_000,
        };
        foreach (var time in times)
            writer.Event(cpu: 0, time, id: time == times[^1] ? 40 : 0, "p", thread: 7);

        Assert.Equal(
            times.Select(time => $"{time + 1_000} {(time == times[^1] ? "far" : "near")} 7 'p'"),
            CtfValues.Read(writer.Save()).Select(decoded => decoded.ToString())
        );
    }

    [Fact]
    public void A_time_stamp_of_variable_length_has_seven_bits_for_each_byte()
    {
        _scratch.Write(
            "metadata",
            """
            {"type": "preamble", "version": 2}
            {"type": "clock-class", "id": "c", "frequency": 1000}
            {"type": "data-stream-class", "default-clock-class-id": "c", "event-record-header-field-class": {"type": "structure", "member-classes": [
              {"name": "ts", "field-class": {"type": "variable-length-unsigned-integer", "roles": ["default-clock-timestamp"]}}]}}
            {"type": "event-record-class", "name": "e"}
            """.Replace("\n{", "\n\u001e{").Insert(0, "\u001e")
        );

        // After 120, a 10 in one byte has wrapped at 128, and a 5 in two bytes at 16,384.
        File.WriteAllBytes(_scratch["stream"], [100, 120, 10, 30, 0x85, 0x00]);
        Assert.Equal(
            [100, 120, 138, 158, 16_389],
            CtfValues.Read(_scratch.Root).Select(decoded => decoded.Time / 1_000_000)
        );
    }

    [Theory]
    [InlineData(0x00, "zeros")]
    [InlineData(0xff, "0xFF")]
    public void The_unused_end_of_a_dumped_buffer_gives_no_events(byte fill, string words)
    {
        // There is an event with the id 0, so zeros could be decoded.
        _scratch.Write(
            "metadata",
            Tsdl("le", "u8 a;") + "\nstream { event.header := struct { u8 id; u8 timestamp; }; };"
        );
        File.WriteAllBytes(_scratch["stream"], [0, 1, 7, 0, 2, fill, .. Enumerable.Repeat(fill, 200_000)]);
        var findings = new Findings();

        Assert.Equal(
            ["1 e 7", $"2 e {fill}"],
            CtfValues.Read(_scratch.Root, findings).Select(decoded => decoded.ToString())
        );
        Assert.StartsWith(
            $"from byte 6 on, the rest of this stream is {words} (200,000 bytes)",
            findings.Warnings.Single().Message
        );
    }

    [Fact]
    public void Zeros_after_the_last_packet_are_no_packet()
    {
        new CtfWriter(_scratch.Root, "event { name = e; };").Event(0, 1, 0, "p", 7).Save();
        File.AppendAllBytes(_scratch["channel_0"], new byte[4096]);
        var findings = new Findings();

        Assert.Single(CtfValues.Read(_scratch.Root, findings));
        Assert.Contains("zeros (4,096 bytes)", findings.Warnings.Single().Message);
    }

    [Theory]
    [InlineData("offset_s = 1700000000000000000;", "offset of 1700000000000000000 s")]
    [InlineData("freq = 1000; offset = 1700000000000000000;", "1700000000000000000 ticks at 1000 Hz")]
    [InlineData("freq = 0;", "frequency 0 Hz")]
    public void An_impossible_clock_is_named(string settings, string mention)
    {
        var error = Fails(
            "CDSE1012",
            () => Decode($"{Tsdl("le", "u8 a;")}\nclock {{ name = c; {settings} }};", "01"),
            mention
        );
        Assert.Equal(4, error.Line);
        Assert.DoesNotContain("damaged", error.Message);
    }

    [Fact]
    public void An_octal_number_of_more_than_64_bits_is_refused() =>
        Fails("CDSE1012", () => Decode(Tsdl("le", "u8 a[02000000000000000000001];"), "01"), "64 bits");

    [Fact]
    public void Discarded_events_are_counted_once_and_repeated_packets_are_read_once()
    {
        var writer = new CtfWriter(_scratch.Root, "event { name = e; };").Event(0, 1, 0, "p", 7).EndPacket(0);
        writer.Discarded = 5;
        writer.Event(0, 2, 0, "p", 7).EndPacket(0).Event(0, 3, 0, "p", 7).Save();
        File.Copy(_scratch["channel_0"], _scratch["channel_0_again"]);
        var findings = new Findings();
        Assert.Equal(3, CtfValues.Read(_scratch.Root, findings).Count);
        Assert.StartsWith("the tracer lost 5 events", findings.Warnings.Single().Message);
    }

    [Theory]
    [InlineData("u8 a; u8 b;", "01", "CDSE1004", "in the middle")]
    [InlineData("integer { size = 32; } n; u8 data[n];", "ffffff7f 00", "CDSE1004", "in the middle")]
    [InlineData("integer { size = 32; } n; struct { } nothing[n];", "ffffff7f", "CDSE1014", "elements")]
    [InlineData("u8 a; struct { } nothing[1000][1000][1000];", "00", "CDSE1014", "fields")]
    [InlineData("u8 data[missing];", "00", "CDSE1013", "'missing'")]
    [InlineData("struct { } nothing;", "00", "CDSE1013", "no length")]
    [InlineData("u9 a;", "00", "CDSE1012", "'u9'")]
    public void A_bad_trace_is_refused(string fields, string hex, string code, string mention) =>
        Fails(code, () => Decode(Tsdl("le", fields), hex), mention);

    [Fact]
    public void Deep_nesting_is_refused_in_every_form()
    {
        var structures = string.Concat(Enumerable.Repeat("struct { ", 100_000));
        var dimensions = string.Concat(Enumerable.Repeat("[1]", 100_000));
        var aliases = string.Concat(Enumerable.Repeat("typealias struct { u8 a; } := u8;", 1000));

        Fails("CDSE1014", () => Decode(Tsdl("le", structures), ""), "nested");
        Fails("CDSE1014", () => Decode(Tsdl("le", $"u8 a{dimensions};"), ""), "nested");
        Fails("CDSE1014", () => Decode(Tsdl("le", aliases), ""), "nested");
        Fails("CDSE1012", () => Decode(Ctf2(new string('[', 100_000)), ""), "depth");
    }

    [Fact]
    public void Oversized_metadata_is_refused_unread()
    {
        using (var sparse = File.Create(_scratch["metadata"]))
            sparse.SetLength(65_000_000);
        Fails("CDSE1014", () => CtfValues.Read(_scratch.Root), "more than 64 MB");
    }
}
