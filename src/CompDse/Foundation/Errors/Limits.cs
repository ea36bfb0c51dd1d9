namespace CompDse;

/// <summary>The largest inputs that CompDse accepts, as docs/limits.md states them.</summary>
internal static class Limits
{
    // The sizes of files, in bytes.
    public const long TraceFile = 64_000_000_000;
    public const long CtfMetadata = 64_000_000;
    public const long SettingsFile = 1_000_000;
    public const long Template = 1_000_000;
    public const long Outline = 256_000_000;
    public const long EventFile = 16_000_000_000;
    public const long ListOfFiles = 256_000_000;
    public const long Checkpoint = 16_000_000_000;
    public const long Results = 1_000_000_000;
    public const long NetworkFile = 1_000_000_000;
    public const long FlowFile = 256_000_000;
    public const long UmlFile = 64_000_000;
    public const long AmaltheaFile = 256_000_000;

    // The lengths of lines in CompDse's own formats.
    public const int BytesInAFirstLine = 4000;
    public const int BytesInAStoredLine = 16_000_000;
    public const int BytesInACheckpointsLine = 256_000_000;

    /// <summary>
    /// The largest compression ratio. Real traces have a ratio of 10 to 30, and a file with a far higher ratio would
    /// only fill the memory.
    /// </summary>
    public const int GzipRatio = 200;

    public const int EntriesInAnArchive = 100_000;

    /// <summary>The most events of one host's kernel trace that are kept in memory to follow its threads.</summary>
    public const int KernelEvents = 30_000_000;

    // Workloads, platforms and experiments.
    public const int ProcessesInAMode = 500_000;
    public const int TimersOfAProcess = 1_000_000;
    public const int CoresOnAHost = 65_536;
    public const int PointsInAnExperiment = 1_000_000;

    /// <summary>The most generated names of one kind. A .NET type has at most 65,535 members.</summary>
    public const int TypedNames = 60_000;

    /// <summary>The engine numbers a mode's processes and messages in 28 bits.</summary>
    public const int EventsInAMode = 200_000_000;

    /// <summary>The engine numbers frames and messages together, so their sum must fit in the same 28 bits.</summary>
    public const int FramesUnderWay = 1 << 24;

    // Tasks and topics.
    public const int WorkersInAPool = 4096;
    public const int MessagesOfAWrite = 100_000;

    /// <summary>
    /// The most cores and accelerators of a host on which they have kinds, as a set of them is a 64-bit mask.
    /// </summary>
    public const int ProcessorsWithKinds = 64;

    /// <summary>The most jobs, and the most messages, that may wait at once.</summary>
    public const int WaitingAtOnce = 1 << 22;

    /// <summary>The most jobs that may end at one instant. More are a cycle of tasks that take no time.</summary>
    public const int JobsAtAnInstant = 2 * WaitingAtOnce;

    /// <summary>Replayed processes must end within this multiple of the duration of a run with tasks.</summary>
    public const int DurationsForReplays = 100;

    // The traces of real-time operating systems.
    public const int TasksInAnRtosTrace = 10_000;
    public const int CoresInAnRtosTrace = 1024;

    /// <summary>Ten days, so that a few such times can be added up within the clock of a run.</summary>
    public const long PicosecondsInAnRtosTrace = 864_000_000_000_000_000;

    // ROS 2 traces.
    public const int EventsInARos2Trace = 100_000_000;
    public const int ChainsOfATrace = 100;
    public const int CallbacksInAChain = 64;

    // Topologies, traffic and the files that hold them.
    public const int NodesInANetwork = 20_000;
    public const int EdgesInANetwork = 1_000_000;
    public const int NestedNetworks = 32;
    public const int ArrivalsInTraffic = 10_000_000;
    public const int ElementsInAFile = 11_000_000;

    // Amalthea models.
    public const int ElementsInAnAmaltheaFile = 2_000_000;
    public const int AmaltheaItems = 1_000_000;
    public const int AmaltheaReleases = 100;
    public const int AmaltheaCounterPeriod = 100_000;
    public const int AmaltheaPathValues = 50_000_000;

    // Flow sets.
    public const int FlowsInASet = 20_000;
    public const int ReceptionsInASet = 200_000;
    public const int BytesInAFlowsMessage = 100_000_000;
    public const int MessagesBeforeAnOffset = 1_000_000;

    // Queueing networks, and the UML files and federations that become queueing networks.
    public const int StepsInANetwork = 500_000;
    public const int JobsInANetwork = 2_000_000;
    public const int StepsInARun = 500_000_000;
    public const int NestedSteps = 200;
    public const int ElementsInAUmlFile = 1_000_000;
    public const int FederatesInAFederation = 128;

    /// <summary>The priority of a process that was given no priority.</summary>
    public const int DefaultPriority = 100;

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

    public static int CheckedPriority(long priority, string process)
    {
        if (priority is < 0 or > 255)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{process}' cannot have priority {priority}. Give 0 (most urgent) to 255."
            );
        }

        return (int)priority;
    }

    public static int CheckedNice(long nice, string process)
    {
        if (nice is < -20 or > 19)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{process}' cannot have the nice value {nice}. Give -20 (largest share) to 19."
            );
        }

        return (int)nice;
    }

    public static int CheckedCores(long count, string host)
    {
        if (count < 1)
        {
            throw new CompDseException(
                ErrorCode.NoCores,
                $"host '{host}' cannot have {count} cores. Give it at least one."
            );
        }
        if (count > CoresOnAHost)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"host '{host}' cannot have {count} cores. Give it at most {CoresOnAHost}."
            );
        }

        return (int)count;
    }
}
