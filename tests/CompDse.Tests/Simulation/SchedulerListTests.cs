namespace CompDse.Tests;

/// <summary>Every scheduler in the list is complete: it can be written, read back and run.</summary>
public class SchedulerListTests
{
    public static TheoryData<string> Spellings =>
        [.. SchedulerDefinition.All.Select(row => row.HasQuantum ? $"{row.Name}:2ms" : row.Name)];

    [Fact]
    public void Every_kind_has_one_row() =>
        Assert.Equal(Enum.GetValues<SchedulerKind>(), SchedulerDefinition.All.Select(row => row.Defaults.Kind).Order());

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_scheduler_is_printed_as_it_was_written(string spelling) =>
        Assert.Equal(spelling, SchedulerSpec.Parse(spelling).Format(whole: false));

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_scheduler_keeps_one_core_busy_while_a_process_is_ready(string spelling)
    {
        var host = Left.WithScheduler(new(SchedulerSpec.Parse(spelling)));

        Assert.Equal(12.Milliseconds, Makespan(On(host, Busy(A, 3), Busy(B, 4), Busy(C, 5))));
    }

    [Fact]
    public void An_unknown_scheduler_lists_the_choices() =>
        Fails("CDSE3001", () => SchedulerSpec.Parse("fifi"), "Choose fifo, rr:QUANTUM, priority");
}
