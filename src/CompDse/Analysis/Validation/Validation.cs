namespace CompDse;

/// <summary>How well a design reproduces a trace. Its text is the whole report.</summary>
public sealed class Validation
{
    /// <summary>
    /// The upper ends of the ranges of the replay's errors, in picoseconds: 1 ms to 1 s. A fifth range has the rest.
    /// </summary>
    internal static readonly long[] RangeEnds = [1_000_000_000, 10_000_000_000, 100_000_000_000, 1_000_000_000_000];

    private Validation(Design design, Observation observed, IReadOnlyList<NamedMeasure> measures)
    {
        var simulator = Simulator.For(design.Workload);
        Mode = design.Mode;
        Traced = observed.Duration;
        Simulated = simulator.Run(design);
        Measures =
        [
            .. measures
                .Select(measure => (measure.Name, Simulated: simulator.Read(measure.Probe), measure.Probe))
                .Select(measure => (measure.Name, observed.Measure(measure.Probe, simulator), measure.Simulated)),
        ];
        Processes =
        [
            .. observed.Processes.Select(entry =>
                (entry, simulator.Entities[design.Workload.IndexOf(Process.Named(entry.Process))].ReadyTime)
            ),
        ];

        // Without an environment there is nothing to replay, and every message counts as outgoing.
        var channels = Enumerable
            .Range(0, design.Workload.Channels.Count)
            .Where(channel => observed.Times[channel].Length > 0)
            .ToList();
        var outgoing = channels.FindAll(channel => design.Workload.Wiring[channel].Target < 0);
        ComparesAllMessages = outgoing.Count == 0;
        simulator.Run(design.With(Design.EnvironmentDelays, 100.Percent), Replayed(Script.Of(design), observed));
        var errors = (
            ComparesAllMessages ? channels.Where(channel => design.Workload.Wiring[channel].Source >= 0) : outgoing
        ).SelectMany(channel =>
            simulator
                .Departures(channel)
                .Zip(observed.Times[channel], (simulated, traced) => Math.Abs(simulated - traced))
        );
        foreach (var error in errors)
            ErrorCounts[RangeEnds.Count(end => error >= end)]++;
    }

    /// <summary>The time from the trace's first record to its last.</summary>
    public Duration Traced { get; }

    /// <summary>The design's makespan.</summary>
    public Duration Simulated { get; }

    /// <summary>
    /// With the environment's messages at their traced times, the share of the messages to it that leave within 1 ms of
    /// theirs.
    /// </summary>
    public Ratio WithinOneMillisecond => ShareOfRange(0);

    internal Mode Mode { get; }

    internal long[] ErrorCounts { get; } = new long[RangeEnds.Length + 1];

    internal bool ComparesAllMessages { get; }

    internal List<(string Name, object Traced, object Simulated)> Measures { get; }

    internal List<(MappingEntry Traced, Duration SimulatedReady)> Processes { get; }

    /// <summary>
    /// How long a process was blocked in the trace although none of its events had to wait. The model lacks that time.
    /// </summary>
    public Duration UnexplainedTimeOf(Process process) =>
        new(
            (
                Processes.Find(entry => entry.Traced.Process == process.Name).Traced
                ?? throw Spelling.Unknown("process", process.Name, Processes.Select(entry => entry.Traced.Process))
            ).Unexplained
        );

    /// <summary>The report as text tables.</summary>
    public override string ToString() => ValidationReport.Text(this);

    /// <param name="design">What is simulated.</param>
    /// <param name="recorded">
    /// The workload whose trace it is compared with: its own, or one derived from another recording.
    /// </param>
    /// <param name="measures">What to compare besides the makespan.</param>
    internal static Validation Of(Design design, Workload recorded, IReadOnlyList<NamedMeasure> measures) =>
        new(design, new(design, recorded), measures);

    internal Ratio ShareOfRange(int range) =>
        new(ErrorCounts.Sum() == 0 ? (range == 0 ? 1 : 0) : (double)ErrorCounts[range] / ErrorCounts.Sum());

    private static Script Replayed(Script script, Observation observed)
    {
        var taken = new int[observed.Times.Length];
        return script with
        {
            EnvironmentMessages = Array.ConvertAll(script.EnvironmentMessages, message =>
                message with
                {
                    Anchor = -1,
                    Delta = Math.Max(0, observed.Times[message.Channel][taken[message.Channel]++]),
                }
            ),
        };
    }
}
