namespace CompDse;

/// <summary>docs/limits.md states these. Sizes of files are in bytes.</summary>
internal static class Limits
{
    public const long TraceFile = 64_000_000_000,
        CtfMetadata = 64_000_000,
        SettingsFile = 1_000_000,
        Template = 1_000_000;

    public const long Outline = 256_000_000,
        EventFile = 16_000_000_000,
        ListOfFiles = 256_000_000,
        Checkpoint = 16_000_000_000,
        Results = 1_000_000_000;

    public const long NetworkFile = 1_000_000_000,
        FlowFile = 256_000_000,
        UmlFile = 64_000_000;

    public const int BytesInAFirstLine = 4000,
        BytesInAStoredLine = 16_000_000,
        BytesInACheckpointsLine = 256_000_000;

    /// <summary>Traces shrink to a tenth or a thirtieth. What shrinks far more would only fill the memory.</summary>
    public const int GzipRatio = 200;

    public const int ProcessesInAMode = 500_000;

    /// <summary>A type has at most 65,535 members.</summary>
    public const int TypedNames = 60_000;

    public const int CoresOnAHost = 65_536;

    /// <summary>The engine numbers a mode's processes and messages in 28 bits.</summary>
    public const int EventsInAMode = 200_000_000;

    public const int TimersOfAProcess = 1_000_000;

    public const int PointsInAnExperiment = 1_000_000;

    public const int NodesInANetwork = 20_000,
        EdgesInANetwork = 1_000_000,
        NestedNetworks = 32;

    public const int ArrivalsInTraffic = 10_000_000,
        ElementsInAFile = 11_000_000,
        ElementsInAUmlFile = 1_000_000;

    public const int FlowsInASet = 20_000,
        ReceptionsInASet = 200_000,
        BytesInAFlowsMessage = 100_000_000,
        MessagesBeforeAnOffset = 1_000_000;

    /// <summary>Together with the messages, the frames must fit those 28 bits.</summary>
    public const int FramesUnderWay = 1 << 24;

    public const int StepsInANetwork = 500_000,
        JobsInANetwork = 2_000_000,
        StepsInARun = 500_000_000,
        NestedSteps = 200,
        FederatesInAFederation = 128;

    public const int UsualPriority = 100;

    public static void CheckNesting(int depth)
    {
        if (depth > NestedSteps)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"steps are nested more than {NestedSteps} deep. Use Mark and GoTo."
            );
        }
    }

    public static int CheckedPriority(long priority, string process) =>
        priority is >= 0 and <= 255
            ? (int)priority
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{process}' cannot have priority {priority}. Give 0 (most urgent) to 255."
            );

    public static int CheckedNice(long nice, string process) =>
        nice is >= -20 and <= 19
            ? (int)nice
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{process}' cannot have the nice value {nice}. Give -20 (largest share) to 19."
            );

    public static int CheckedCores(long count, string host) =>
        count switch
        {
            < 1 => throw new CompDseException(
                ErrorCode.NoCores,
                $"host '{host}' cannot have {count} cores. Give it at least one."
            ),
            > CoresOnAHost => throw new CompDseException(
                ErrorCode.InvalidValue,
                $"host '{host}' cannot have {count} cores. Give it at most {CoresOnAHost}."
            ),
            _ => (int)count,
        };
}
