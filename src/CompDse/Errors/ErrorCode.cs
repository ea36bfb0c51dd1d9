namespace CompDse;

/// <summary>The number in <c>CDSE1234</c>. A number never changes its meaning; docs/errors.md explains each.</summary>
internal enum ErrorCode
{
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
    TraceLimit = 1014,
    LostEvents = 1015,
    Clock = 1016,
    Encoding = 1017,

    ModelMissing = 2001,
    ModelVersion = 2002,
    ModelSyntax = 2003,
    ModelName = 2004,
    ModelOutOfStep = 2005,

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

    ForeignFile = 4001,
    FileAccess = 4002,
    Template = 4003,
    Usage = 4004,
    NotRendered = 4005,
}
