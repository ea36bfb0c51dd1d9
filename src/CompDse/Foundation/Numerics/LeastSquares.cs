namespace CompDse;

/// <summary>
/// The parameters with the least mean squared error, for each model. A pace is picoseconds for each byte.
/// </summary>
internal sealed class LeastSquares
{
    /// <summary>Where the size plays no part, the rate is a petabit a second.</summary>
    private const double LeastPace = 8e12 / 1e15;

    private readonly double[] _times,
        _sizes,
        _delays;
    private readonly int[] _scored;

    public LeastSquares(Measurements measured)
    {
        var arrivals = measured.Traffic.Arrivals;
        var origin = measured.Traffic.Arrivals[0].Time.TotalPicoseconds;
        _times = [.. arrivals.Select(arrival => (double)(arrival.Time.TotalPicoseconds - origin))];
        _sizes = [.. arrivals.Select(arrival => (double)arrival.Size.TotalBytes)];
        _scored = [.. measured.Scored];
        _delays = Array.ConvertAll(measured.Delays, delay => (double)(delay ?? 0));
    }

    private double PaceAlone => Slope(0, 0);

    public DelayModel Fit(FitMethod method) =>
        method switch
        {
            FitMethod.ConstantDelay => DelayModel.ConstantDelay(_scored.Average(at => _delays[at]).Picoseconds),
            FitMethod.ConstantBandwidth => DelayModel.ConstantBandwidth(RateOf(PaceAlone)),
            FitMethod.Congestion => Line(),
            FitMethod.LatencyRateInTurn => LatencyRate(PaceAlone),
            _ => LatencyRate(BestPace()),
        };

    private static DataRate RateOf(double pace) => new(Math.Max(1, (long)Math.Round(8e12 / pace)));

    /// <summary>Of the line through one point.</summary>
    private double Slope(double size, double delay) =>
        _scored.Sum(at => (_sizes[at] - size) * (_sizes[at] - size)) is > 0 and var spread
            ? Math.Max(LeastPace, _scored.Sum(at => (_sizes[at] - size) * (_delays[at] - delay)) / spread)
            : LeastPace;

    private DelayModel Line()
    {
        var size = _scored.Average(at => _sizes[at]);
        var delay = _scored.Average(at => _delays[at]);
        var pace = Slope(size, delay);
        return delay >= pace * size
            ? DelayModel.Congestion((delay - (pace * size)).Picoseconds, RateOf(pace))
            : DelayModel.Congestion(Duration.Zero, RateOf(PaceAlone));
    }

    private DelayModel LatencyRate(double pace) =>
        DelayModel.LatencyRate(AtPace(pace).Latency.Picoseconds, RateOf(pace));

    // The latency shifts every finishing time alike, so for each pace the best one is a mean, and only the pace needs a
    // search.
    private (double Error, double Latency) AtPace(double pace)
    {
        var finish = 0.0;
        var sum = 0.0;
        var squares = 0.0;
        var next = 0;
        for (var at = 0; next < _scored.Length; at++)
        {
            finish = Math.Max(_times[at], finish) + (_sizes[at] * pace);
            if (_scored[next] != at)
                continue;
            var rest = _delays[at] - (finish - _times[at]);
            sum = sum + rest;
            squares = squares + (rest * rest);
            next = next + 1;
        }

        var mean = sum / _scored.Length;
        var latency = Math.Max(0, sum / _scored.Length);
        return ((squares / _scored.Length) - (2 * latency * mean) + (latency * latency), latency);
    }

    // A grid of logarithms, again and again around its best. No slower pace than the one that explains all by the size
    // can be right.
    private double BestPace()
    {
        const int Steps = 40,
            Rounds = 6;
        var low = Math.Log(LeastPace);
        var high = Math.Log(PaceAlone);
        var best = 0.0;
        for (var round = 0; round < Rounds; round++)
        {
            var from = low;
            var step = (high - low) / Steps;
            best = Enumerable
                .Range(0, Steps + 1)
                .Select(at => from + (at * step))
                .MinBy(log => AtPace(Math.Exp(log)).Error);
            low = Math.Max(low, best - step);
            high = Math.Min(high, best + step);
        }

        return Math.Exp(best);
    }
}
