namespace CompDse.Tests;

public class PredictionIntervalTests
{
    // The samples have the mean 10 and the deviation 1, and tables give t = 2.920 for two degrees of freedom.
    [Fact]
    public void Three_samples_give_the_interval_of_the_textbook()
    {
        var (low, high) = PredictionInterval.Of([9, 10, 11]);

        Assert.Equal(10 - (2.920 * Math.Sqrt(4.0 / 3)), low, tolerance: 1e-3);
        Assert.Equal(10 + (2.920 * Math.Sqrt(4.0 / 3)), high, tolerance: 1e-3);
    }

    [Fact]
    public void An_outlier_stretches_only_its_own_side()
    {
        var (low, high) = PredictionInterval.Of([9, 10, 50, 11]);

        Assert.Equal(10 - (2.920 * Math.Sqrt(4.0 / 3)), low, tolerance: 1e-3);
        Assert.Equal(50, high);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(30)]
    public void Nine_of_ten_further_normal_samples_lie_in_the_interval(int count)
    {
        const int Trials = 4000;
        var random = new Random(count);

        var hits = Enumerable.Range(0, Trials).Count(_ => IsCovered());

        Assert.InRange((double)hits / Trials, 0.87, 0.92);

        bool IsCovered()
        {
            var (low, high) = PredictionInterval.Of([.. Enumerable.Range(0, count).Select(_ => Normal())]);
            var further = Normal();
            return low <= further && further <= high;
        }

        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
    }

    [Theory]
    [InlineData(1.23456, "1.23")]
    [InlineData(9.996, "10.0")]
    [InlineData(0.0456789, "0.0457")]
    [InlineData(123456, "123,000")]
    [InlineData(-2, "-2.00")]
    [InlineData(0, "0")]
    public void A_rough_figure_has_three_digits(double number, string text) =>
        Assert.Equal(text, RoughFigure.Of(number));
}
