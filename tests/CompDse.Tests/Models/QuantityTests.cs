using System.Globalization;

namespace CompDse.Tests;

public class QuantityTests
{
    [Fact]
    public void Decimal_fractions_are_exact()
    {
        Assert.Equal(3_200_000_000, 3.2.GHz.Hertz);
        Assert.Equal(1_100_000, 1.1.Microseconds.TotalPicoseconds);
        Assert.Equal(2_500, 2.5.KB.TotalBytes);
    }

    [Theory]
    [InlineData("23MB/s", 184_000_000)]
    [InlineData("100 Mbit/s", 100_000_000)]
    [InlineData("1.5Gbps", 1_500_000_000)]
    public void Rates_are_read_in_bits_and_in_bytes(string text, long bitsPerSecond) =>
        Assert.Equal(bitsPerSecond, UnitScale.Rate.Parse(text));

    [Theory]
    [InlineData("5")]
    [InlineData("1,5ms")]
    [InlineData("5 Ms")]
    [InlineData("ms")]
    public void A_time_that_could_be_misread_is_refused(string text) =>
        Fails("CDSE3003", () => UnitScale.Time.Parse(text), text);

    [Fact]
    public void A_time_beyond_the_clock_is_an_overflow()
    {
        Fails("CDSE3008", () => 1e7.Seconds);
        Fails("CDSE3008", () => 9e6.Seconds + 9e6.Seconds);
    }

    [Fact]
    public void Quantities_are_ordered_and_times_can_be_scaled()
    {
        Assert.Equal(5.Percent, new[] { 9.Percent, 5.Percent }.Min());
        Assert.Equal(2.GHz, new[] { 2.GHz, 900.MHz }.Max());
        Assert.Equal(6.Milliseconds, 2.Milliseconds * 3);
        Assert.Equal(500.Microseconds, 2.Milliseconds / 4);
    }

    [Fact]
    public void Every_time_survives_being_written_and_read()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            // The shift spreads the times over all magnitudes.
            var time = random.NextInt64() >> random.Next(63);
            Assert.Equal(time, UnitScale.Time.Parse(UnitScale.Time.Format(time)));
        }
    }

    [Fact]
    public void Text_does_not_depend_on_the_culture()
    {
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = comma;
        var text = $"{1.5.Milliseconds} {3.2.GHz} {12.5.Percent}";
        CultureInfo.CurrentCulture = before;
        Assert.Equal("1.5 ms 3.2 GHz 12.5%", text);
    }
}
