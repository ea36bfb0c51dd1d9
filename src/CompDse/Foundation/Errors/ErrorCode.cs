namespace CompDse;

/// <summary>
/// The number in <c>CDSE1234</c>. A number never changes its meaning; docs/errors has a page for each.
/// </summary>
internal enum ErrorCode
{
    // Traces and other input files.
    TraceLayout = 1001,
    TraceHeader = 1002,
    TraceValue = 1003,
    TraceTruncated = 1004,
    SettingsFile = 1005,
    StatusCoverage = 1006,
    UnpairedRecord = 1007,
    UnpairedMessage = 1008,
    UnpairedTimer = 1009,
    Frequency = 1010,
    UnmeasuredDelay = 1011,
    CtfMetadata = 1012,
    CtfStream = 1013,
    InputLimit = 1014,
    LostEvents = 1015,
    Clock = 1016,
    Encoding = 1017,
    ForeignLoad = 1018,
    NetworkFile = 1019,
    NotModelled = 1020,
    UmlFile = 1021,
    OtherFormat = 1022,
    SkippedInput = 1023,
    ImplausibleOverhead = 1024,

    // Stored models.
    ModelMissing = 2001,
    ModelVersion = 2002,
    ModelSyntax = 2003,
    ModelName = 2004,
    ModelOutOfStep = 2005,
    ModelTooLarge = 2006,

    // Designs and experiments.
    UnknownName = 3001,
    DuplicateName = 3002,
    InvalidValue = 3003,
    UnmappedProcess = 3004,
    NoRoute = 3005,
    NoCores = 3006,
    Deadlock = 3007,
    TimeOverflow = 3008,
    InvalidMeasure = 3009,
    InvalidWorkload = 3010,
    TooManyPoints = 3011,
    InvalidExperiment = 3012,
    BeyondTheTrace = 3013,
    NoEffect = 3014,
    NotValidatable = 3015,
    NoDesign = 3016,
    TooFewDelays = 3017,
    Overload = 3018,
    Probabilities = 3019,
    UnsentSignal = 3020,
    UnboundVariable = 3021,
    DiscardedCopy = 3022,
    UnreadMessages = 3023,
    OverriddenAxis = 3024,
    BrokenChain = 3025,
    NoCoreForTask = 3026,
    EndlessRun = 3027,
    ShortRun = 3028,

    // Command lines, outputs and the system that CompDse runs on.
    ForeignFile = 4001,
    FileAccess = 4002,
    Template = 4003,
    Usage = 4004,
    NotRendered = 4005,
    Baseline = 4006,
    Checkpoint = 4007,
    OtherProgram = 4008,
    Recording = 4009,
    OutOfMemory = 4010,
    UnsupportedProject = 4011,

    // Failed checks.
    RequirementFailed = 5001,
    BaselineChanged = 5002,
}
