namespace CompDse;

/// <summary>A delay model, and how its parameters are found.</summary>
public enum FitMethod
{
    /// <summary>A constant delay, which is the mean of the measured delays.</summary>
    ConstantDelay,

    /// <summary>A constant bandwidth, which is the rate that explains the delays best by itself.</summary>
    ConstantBandwidth,

    /// <summary>Congestion, from a straight line through the delays against the sizes.</summary>
    Congestion,

    /// <summary>
    /// Latency-rate with the rate of <see cref="ConstantBandwidth"/>, and then the best latency for that rate.
    /// </summary>
    LatencyRateInTurn,

    /// <summary>Latency-rate with the best pair of latency and rate.</summary>
    LatencyRate,
}
