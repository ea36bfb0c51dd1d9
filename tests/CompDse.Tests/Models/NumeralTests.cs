namespace CompDse.Tests;

public class NumeralTests
{
    [Theory]
    [InlineData("1200", 1200)]
    [InlineData(" 40.0 ", 40)]
    [InlineData("1200.000", 1200)]
    [InlineData("2.096E+09", 2_096_000_000)]
    [InlineData("-20", -20)]
    public void A_count_may_be_written_as_spreadsheets_write_whole_numbers(string text, long expected)
    {
        Assert.True(Numeral.TryCount(text, out var count));
        Assert.Equal(expected, count);
    }

    [Theory]
    [InlineData("1.200")]
    [InlineData("1.000")]
    [InlineData("1,000")]
    [InlineData("7.5")]
    [InlineData("12 bytes")]
    [InlineData("12;")]
    [InlineData("0x10")]
    [InlineData("1e19")]
    [InlineData("")]
    public void A_count_with_a_fraction_a_doubt_or_a_rest_is_refused(string text) =>
        Assert.False(Numeral.TryCount(text, out _));

    [Theory]
    [InlineData("0,125", "Comma")]
    [InlineData("1234,567", "Comma")]
    [InlineData("1.250.000", "Comma")]
    [InlineData("1.250,5", "Comma")]
    [InlineData("2,096E+09", "Comma")]
    [InlineData("12.50", "Point")]
    [InlineData("1,250,000", "Point")]
    [InlineData("1'250.5", "Point")]
    [InlineData("1,250", "Unknown")]
    [InlineData("730.311", "Unknown")]
    [InlineData("1 250", "Unknown")]
    [InlineData("10.0.0.1", "Unknown")]
    public void A_number_shows_the_decimal_mark_only_if_it_has_one_reading(string text, string mark) =>
        Assert.Equal(mark, $"{Numeral.MarkShownBy(text)}");

    [Theory]
    [InlineData("20,000")]
    [InlineData("0,05")]
    [InlineData("1,024kB")]
    [InlineData("0,5, 1,5")]
    public void A_list_whose_comma_may_stand_inside_a_number_is_refused(string text) =>
        Fails("CDSE3003", () => Numeral.SplitList(text), "ambiguous");

    [Theory]
    [InlineData("1,2,4", 3)]
    [InlineData("0.5, 1, 2", 3)]
    [InlineData("1,0.05", 2)]
    [InlineData("100,200", 2)]
    [InlineData("01,02", 2)]
    public void Any_other_comma_in_a_list_separates_values(string text, int count) =>
        Assert.Equal(count, Numeral.SplitList(text).Length);

    [Theory]
    [InlineData("1.200B", "1.2 or 1200")]
    [InlineData("1,200B", "1.2 or 1200")]
    [InlineData("0.5B", "whole number")]
    [InlineData("1.0005kB", "whole number")]
    public void A_size_is_a_whole_number_of_bytes(string text, string mention) =>
        Fails("CDSE3003", () => UnitScale.Size.Parse(text), mention);

    [Fact]
    public void A_larger_unit_may_have_three_decimals() => Assert.Equal(1200, UnitScale.Size.Parse("1.200kB"));

    [Fact]
    public void Zero_needs_no_unit()
    {
        Assert.All([UnitScale.Time, UnitScale.Size, UnitScale.Rate], scale => Assert.Equal(0, scale.Parse("0")));
        Assert.Equal(0.Percent, Ratio.Parse("0"));
        Assert.Equal(0, Cli.Measures.Number("0", 'W'));
    }
}
