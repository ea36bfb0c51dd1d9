using CompDse.Recorder;

namespace CompDse.Tests;

public class CoreSpeedTests
{
    [Fact]
    public void A_core_that_was_slower_before_and_after_is_named()
    {
        var warning = Assert.Single(WarningsAbout("""{"0": [300, 310], "3": [210, 200]}"""));

        Assert.Equal("CDSE1041", warning.Id);
        Assert.StartsWith("core 3 was at least 30.0% slower than core 0", warning.Message);
    }

    [Theory]
    [InlineData("""{"0": [300, 310], "1": [200, 305]}""")]
    [InlineData("""{"0": [300, 310], "1": [290, 295]}""")]
    [InlineData("""{"0": [300, 100]}""")]
    public void A_short_or_small_difference_is_no_warning(string speeds) => Assert.Empty(WarningsAbout(speeds));

    [Theory]
    [InlineData("""{"0": [300]}""")]
    [InlineData("""{"0": [300, 0]}""")]
    [InlineData("""{"first": [300, 300]}""")]
    [InlineData("[300, 300]")]
    public void Speeds_in_another_form_are_refused(string speeds) => Fails("CDSE1005", () => WarningsAbout(speeds));

    [Fact]
    public void A_core_with_half_the_frequency_is_not_slow()
    {
        var steps = new Dictionary<int, long> { [0] = 600, [1] = 300 };

        var speeds = SpeedProbe.Combine(steps, steps, hertzByCore: new() { [0] = 2_000_000_000, [1] = 1_000_000_000 });

        Assert.Equal([new(0, 300, 300), new(1, 300, 300)], speeds);
    }

    [Theory]
    [InlineData(240, "a fixed loop took 25.0% longer")]
    [InlineData(300, "its cores were no slower")]
    public void The_probe_says_whether_the_machine_slowed_a_run(int speed, string cause)
    {
        using var traces = RunTraces.OfLengths(100, 130);
        traces.Folder.Scratch.Write("traces/m/h/host.json", """{"core_speeds": {"0": [300, 300]}}""");
        traces.Folder.Scratch.Write("traces/m@2/h/host.json", $$"""{"core_speeds": {"0": [{{speed}}, {{speed}}]} }""");

        traces.Folder.Derive();

        Assert.Contains(cause, Assert.Single(traces.Folder.Warnings).Message);
    }

    private static List<Problem> WarningsAbout(string speeds)
    {
        using var traces = RunTraces.OfLengths(1);
        traces.Folder.Scratch.Write("traces/m/h/host.json", $$"""{"core_speeds": {{speeds}}}""");
        traces.Folder.Derive();
        return traces.Folder.Warnings;
    }
}
