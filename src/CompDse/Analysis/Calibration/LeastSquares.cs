namespace CompDse;

/// <summary>
/// Finds the parameters with which a delay model has the least mean squared error. Times are in picoseconds and sizes
/// in bytes. A rate is handled as its inverse, the time for one byte, which is the slope of delay against size.
/// </summary>
internal sealed class LeastSquares
{
    /// <summary>The number of delays that a fit needs.</summary>
    public const int FewestDelays = 4;

    private const double ByteTimeAtOneBitPerSecond = 8e12;

    /// <summary>Where the size plays no part in the delays, the fitted rate is a petabit a second.</summary>
    private const double LeastByteTime = ByteTimeAtOneBitPerSecond / 1e15;

    private const int GridSteps = 40;
    private const int GridRounds = 6;

    private readonly double[] _times;
    private readonly double[] _sizes;
    private readonly double[] _delays;
    private readonly int[] _scored;

    public LeastSquares(Measurements measured)
    {
        var arrivals = measured.Traffic.Arrivals;
        var firstTime = arrivals[0].Time.TotalPicoseconds;
        _times = [.. arrivals.Select(arrival => (double)(arrival.Time.TotalPicoseconds - firstTime))];
        _sizes = [.. arrivals.Select(arrival => (double)arrival.Size.TotalBytes)];
        _delays = Array.ConvertAll(measured.Delays, delay => (double)(delay ?? 0));
        _scored = [.. measured.Scored];
    }

    public DelayModel Fit(FitMethod method) =>
        method switch
        {
            FitMethod.ConstantDelay => DelayModel.ConstantDelay(MeanOfScored(_delays).Picoseconds),
            FitMethod.ConstantBandwidth => DelayModel.ConstantBandwidth(RateOf(SlopeThroughOrigin())),
            FitMethod.Congestion => FitCongestion(),
            FitMethod.LatencyRateInTurn => FitLatencyRate(SlopeThroughOrigin()),
            _ => FitLatencyRate(SearchByteTime()),
        };

    private static DataRate RateOf(double byteTime)
    {
        var bitsPerSecond = (long)Math.Round(ByteTimeAtOneBitPerSecond / byteTime);
        return new DataRate(Math.Max(1, bitsPerSecond));
    }

    private double MeanOfScored(double[] values) => _scored.Average(message => values[message]);

    /// <summary>The time for one byte that explains the delays best by the sizes alone.</summary>
    private double SlopeThroughOrigin() => SlopeThrough(size: 0, delay: 0);

    /// <summary>The slope of the best line of delay against size that passes through the given point.</summary>
    private double SlopeThrough(double size, double delay)
    {
        var sumOfSquares = _scored.Sum(message => (_sizes[message] - size) * (_sizes[message] - size));
        if (sumOfSquares == 0)
            return LeastByteTime;

        var sumOfProducts = _scored.Sum(message => (_sizes[message] - size) * (_delays[message] - delay));
        return Math.Max(LeastByteTime, sumOfProducts / sumOfSquares);
    }

    private DelayModel FitCongestion()
    {
        var meanSize = MeanOfScored(_sizes);
        var meanDelay = MeanOfScored(_delays);
        var byteTime = SlopeThrough(meanSize, meanDelay);
        var intercept = meanDelay - (byteTime * meanSize);

        // A delay cannot be negative, and the best line that avoids a negative delay passes through the origin.
        if (intercept < 0)
            return DelayModel.Congestion(Duration.Zero, RateOf(SlopeThroughOrigin()));

        return DelayModel.Congestion(intercept.Picoseconds, RateOf(byteTime));
    }

    private DelayModel FitLatencyRate(double byteTime) =>
        DelayModel.LatencyRate(FitLatency(byteTime).Latency.Picoseconds, RateOf(byteTime));

    /// <summary>
    /// Finds the best latency of a latency-rate server with a given rate. The latency shifts every finishing time
    /// alike, so the best latency is the mean of the residuals that a server without latency leaves.
    /// </summary>
    private LatencyFit FitLatency(double byteTime)
    {
        var finish = 0.0;
        var sum = 0.0;
        var sumOfSquares = 0.0;
        var scoredSoFar = 0;
        for (var message = 0; scoredSoFar < _scored.Length; message++)
        {
            finish = Math.Max(_times[message], finish) + (_sizes[message] * byteTime);
            var isScored = _scored[scoredSoFar] == message;
            if (!isScored)
                continue;

            var residual = _delays[message] - (finish - _times[message]);
            sum += residual;
            sumOfSquares += residual * residual;
            scoredSoFar++;
        }

        var mean = sum / _scored.Length;
        var latency = Math.Max(0, mean);

        // This is the mean of (residual - latency) squared, multiplied out.
        var meanSquaredError = (sumOfSquares / _scored.Length) - (2 * latency * mean) + (latency * latency);
        return new LatencyFit(latency, meanSquaredError);
    }

    /// <summary>
    /// Searches a logarithmic grid for the best time for one byte of a latency-rate server. Each round lays a finer
    /// grid around the best point so far.
    /// </summary>
    private double SearchByteTime()
    {
        // Latency and waiting only add to a delay, so a byte cannot take longer than if the sizes explained it all.
        var lowLog = Math.Log(LeastByteTime);
        var highLog = Math.Log(SlopeThroughOrigin());
        var bestLog = 0.0;
        for (var round = 0; round < GridRounds; round++)
        {
            var step = (highLog - lowLog) / GridSteps;
            var grid = Enumerable.Range(0, GridSteps + 1).Select(point => lowLog + (point * step));
            bestLog = grid.MinBy(log => FitLatency(Math.Exp(log)).MeanSquaredError);
            lowLog = Math.Max(lowLog, bestLog - step);
            highLog = Math.Min(highLog, bestLog + step);
        }

        return Math.Exp(bestLog);
    }

    private readonly record struct LatencyFit(double Latency, double MeanSquaredError);
}
