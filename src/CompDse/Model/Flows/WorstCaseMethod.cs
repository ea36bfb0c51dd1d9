namespace CompDse;

/// <summary>How the starting conditions of the runs are chosen.</summary>
public enum WorstCaseMethod
{
    /// <summary>
    /// Builds conditions along each reception's route, keeps the best for each reception, and improves them step by
    /// step.
    /// </summary>
    Default,

    /// <summary>
    /// One long run with drifting clocks, in which all nodes start at once. It is as long as the budget's number of
    /// minimal runs, and gives quantiles.
    /// </summary>
    LongRun,

    /// <summary>Short runs, of a length that a pretest finds, in which all nodes start at once.</summary>
    Synchronised,

    /// <summary>Short runs in which the nodes start within 0.1 ms.</summary>
    Uniform,

    /// <summary>
    /// Short runs in which the nodes start within one of five ranges. Each range is a tenth as wide as the one before.
    /// </summary>
    Stratified,

    /// <summary>Minimal runs, which end when every reception has had a message, with stratified starts.</summary>
    Minimal,

    /// <summary>Minimal runs, with the starts chosen by NSGA-II.</summary>
    Nsga2,

    /// <summary>Minimal runs, with the starts and the order of frames chosen by NSGA-II.</summary>
    Nsga2WithOrder,
}
