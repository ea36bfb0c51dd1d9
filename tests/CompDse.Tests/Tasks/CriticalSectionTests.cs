using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

/// <summary>Work in which a preemptive job cannot be preempted.</summary>
public class CriticalSectionTests
{
    /// <summary>If nothing else runs, its section lasts from 2 to 5 ms and it ends at 6 ms.</summary>
    private static readonly RealTimeTask Low = Every(20, "low")
        .WithPriority(2)
        .Compute(2 * Ms)
        .Critical(3 * Ms)
        .Compute(1 * Ms);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    [InlineData(5.5, 1)]
    public void A_more_urgent_job_waits_only_for_the_rest_of_the_section(double release, double response) =>
        AssertResponses(For(20, Ecu, High(release), Low), response, 7);

    [Fact]
    public void A_quantum_that_ends_in_the_section_ends_after_it()
    {
        var host = Ecu.WithScheduler(Scheduler.RoundRobin(3.Milliseconds));

        AssertResponses(For(20, host, High(release: 1), Low), 5, 7);
    }

    [Fact]
    public void A_bound_counts_the_section_as_blocking()
    {
        var design = For(20, Ecu, High(release: 0), Low);

        Assert.Equal(4.Milliseconds, TimingBounds.Of(design).ResponseOf(design.TaskGraph.TaskNamed("high")).Time);
    }

    private static RealTimeTask High(double release) => Every(20, "high", release).WithPriority(1).Compute(1 * Ms);
}
