namespace CompDse;

/// <summary>How well a design reproduces a trace. Its text is the whole report.</summary>
public sealed partial class Validation
{
    /// <summary>
    /// The upper ends of the ranges of the replay's errors, in picoseconds: 1 ms to 1 s. A fifth range has the rest.
    /// </summary>
    internal static readonly long[] RangeEnds = [1_000_000_000, 10_000_000_000, 100_000_000_000, 1_000_000_000_000];

    private Validation(Design design, Workload recorded, Observation observed, IReadOnlyList<NamedMeasure> measures)
    {
        Design = design;
        Recorded = recorded;
        Mode = design.Mode;
        Duration = observed.Duration;
        Jobs = new(design, observed.Outline);

        // The first run is the design as it is.
        var simulator = Simulator.For(design.Workload);
        var makespan = simulator.Run(design);

        // A run that only its duration ends has the traced makespan, however wrong the model is.
        ComparesLastJob = design.RunsForItsDuration && Jobs.Tasks.Count > 0;
        Traced = ComparesLastJob ? Jobs.LastEnd.Traced : observed.Duration;
        Simulated = ComparesLastJob ? Jobs.LastEnd.Simulated : makespan;

        // An experiment on tasks has measures of its own accord, such as missed deadlines, which a trace does not show.
        foreach (var measure in measures.Where(measure => measure.Probe.IsObserved))
        {
            var simulated = simulator.Read(measure.Probe);
            var traced = observed.Measure(measure.Probe, simulator);
            Measures.Add(new MeasureComparison(measure.Name, traced, simulated));
        }

        foreach (var entry in observed.Processes)
        {
            var process = design.Workload.IndexOf(Process.Named(entry.Process));
            Processes.Add(new ProcessComparison(entry, simulator.Entities[process].ReadyTime));
        }

        if (ComparesLastJob)
            return;

        // The second run replays the environment's messages at their traced times.
        var replay = WithTracedEnvironment(Script.Of(design), observed);
        var atTracedTimes = design.With(Design.EnvironmentDelays, 100.Percent).With(Design.InputRate, 100.Percent);
        simulator.Run(atTracedTimes, replay);

        // The messages to the environment are compared. If there are none, the messages of all processes are.
        var wiring = design.Workload.Wiring;
        var usedChannels = Enumerable
            .Range(0, wiring.Length)
            .Where(channel => observed.TimesByChannel[channel].Length > 0)
            .ToList();
        var toEnvironment = usedChannels.FindAll(channel => wiring[channel].Target < 0);
        var fromProcesses = usedChannels.FindAll(channel => wiring[channel].Source >= 0);
        ComparesAllMessages = toEnvironment.Count == 0;
        CountErrors(ComparesAllMessages ? fromProcesses : toEnvironment, simulator, observed);
    }

    /// <summary>
    /// The time from the trace's first record to its last. For a model of tasks alone, it ends with the last job.
    /// </summary>
    public Duration Traced { get; }

    /// <summary>The design's makespan, or for a model of tasks alone the end of its last job.</summary>
    public Duration Simulated { get; }

    /// <summary>
    /// The share of the messages to the environment that leave within 1 ms of their traced times, when the
    /// environment's own messages are replayed at their traced times.
    /// </summary>
    public Ratio WithinOneMillisecond => ShareOfRange(0);

    internal Design Design { get; }

    /// <summary>The workload that has the trace.</summary>
    internal Workload Recorded { get; }

    internal Mode Mode { get; }

    /// <summary>The length of the trace.</summary>
    internal Duration Duration { get; }

    /// <summary>
    /// Whether the design has only tasks and runs for a duration, so that <see cref="Traced"/> and
    /// <see cref="Simulated"/> are the ends of the last job, and nothing is replayed.
    /// </summary>
    internal bool ComparesLastJob { get; }

    internal TaskValidation Jobs { get; }

    /// <summary>The number of messages whose error in the replay is in each range of <see cref="RangeEnds"/>.</summary>
    internal long[] ErrorCounts { get; } = new long[RangeEnds.Length + 1];

    /// <summary>
    /// Whether the replay compares the messages of all processes, because none goes to the environment.
    /// </summary>
    internal bool ComparesAllMessages { get; }

    internal List<MeasureComparison> Measures { get; } = [];

    internal List<ProcessComparison> Processes { get; } = [];

    /// <summary>
    /// How long a process was blocked in the trace although none of its events had to wait. The model lacks that time.
    /// </summary>
    public Duration UnexplainedTimeOf(Process process)
    {
        var comparison = Processes.Find(candidate => candidate.Name == process.Name);
        if (comparison is null)
            throw Spelling.Unknown("process", process.Name, Processes.Select(known => known.Name));

        return comparison.Unexplained;
    }

    /// <summary>Simulates a design and compares it with a trace.</summary>
    /// <param name="design">What is simulated.</param>
    /// <param name="recorded">
    /// The workload that has the trace: the design's own workload, or a workload derived from another recording.
    /// </param>
    /// <param name="measures">What to compare besides the makespan.</param>
    internal static Validation Of(Design design, Workload recorded, IReadOnlyList<NamedMeasure> measures)
    {
        var observed = new Observation(design, recorded);

        // Counts of jobs can be compared only over the same time, and another recording may have another length.
        if (design.RunsForItsDuration && observed.Duration.TotalPicoseconds > 0)
            design = design.With(Design.RunDuration, observed.Duration);
        return new(design, recorded, observed, measures);
    }

    internal Ratio ShareOfRange(int range)
    {
        // Without messages there is no error, so the first range has everything.
        var messages = ErrorCounts.Sum();
        if (messages == 0)
            return new Ratio(range == 0 ? 1 : 0);

        return new Ratio((double)ErrorCounts[range] / messages);
    }

    /// <summary>
    /// Returns the script with each message of the environment due at its traced time since the start.
    /// </summary>
    private static Script WithTracedEnvironment(Script script, Observation observed)
    {
        var nextByChannel = new int[observed.TimesByChannel.Length];
        var replayed = new EnvironmentMessage[script.EnvironmentMessages.Length];
        foreach (var (index, message) in script.EnvironmentMessages.Index())
        {
            var tracedTime = observed.TimesByChannel[message.Channel][nextByChannel[message.Channel]];
            nextByChannel[message.Channel]++;
            replayed[index] = message with { Anchor = -1, Delta = Math.Max(0, tracedTime) };
        }

        return script with
        {
            EnvironmentMessages = replayed,
        };
    }

    private void CountErrors(List<int> channels, Simulator simulator, Observation observed)
    {
        foreach (var channel in channels)
        {
            foreach (var (simulated, traced) in simulator.Departures(channel).Zip(observed.TimesByChannel[channel]))
            {
                var error = Math.Abs(simulated - traced);
                var range = RangeEnds.Count(end => error >= end);
                ErrorCounts[range]++;
            }
        }
    }

    /// <summary>A measure's value in the trace and in the simulation. Both are durations, or both are ratios.</summary>
    internal sealed record MeasureComparison(string Name, object Traced, object Simulated);

    /// <summary>A process's times in the trace, and the time that it waited for a core in the simulation.</summary>
    internal sealed record ProcessComparison(MappingEntry Traced, Duration SimulatedReady)
    {
        public string Name => Traced.Process;

        public Duration Running => new(Traced.Running);

        public Duration Ready => new(Traced.Ready);

        public Duration Unexplained => new(Traced.Unexplained);
    }
}
