using System.Globalization;

namespace CompDse.Tests;

/// <summary>The jobs of one task differ in what they activate and lock, and in where they do that.</summary>
public sealed class BtfActivationTests : BtfTestBase
{
    [Fact]
    public void Each_activation_of_a_job_keeps_its_own_place()
    {
        var outline = OutlineOfJobs(Job("a", 0, length: 100), Job("b", 10, by: "a"), Job("b", 70, by: "a"));

        Assert.Contains("  compute 10\n  write activate-b\n  compute 60\n  write activate-b\n  compute 30\n", outline);
    }

    [Fact]
    public void Jobs_that_activate_in_different_orders_keep_them()
    {
        var outline = OutlineOfJobs(
            Job("a", 0, length: 100),
            Job("b", 10, by: "a"),
            Job("c", 90, by: "a"),
            Job("a", 200, length: 100),
            Job("c", 220, by: "a"),
            Job("b", 280, by: "a")
        );

        const string Body = """
              compute traced(10,20)
              write activate-b count=traced(1,0)
              compute traced(80,0)
              write activate-c
              compute traced(10,60)
              write activate-b count=traced(0,1)
              compute traced(0,20)
            """;
        Assert.Contains(Body.ReplaceLineEndings("\n"), outline);
    }

    [Fact]
    public void A_job_that_activates_a_task_very_often_leaves_it_its_period()
    {
        var activated = Enumerable.Range(0, 20).SelectMany(index => Job("b", 50 * index, by: "a"));

        var outline = OutlineOfJobs(Job("a", 0, length: 1000), activated);

        Assert.Contains("task b periodic period=50us\n", outline);
        Assert.Contains("that tasks activate 'b'", Warnings);
    }

    [Theory]
    [InlineData(12, "task b triggered")]
    [InlineData(500, "task b sporadic gap=1ms")]
    public void An_activation_that_comes_long_after_its_job_keeps_its_time(int time, string release)
    {
        var outline = OutlineOfJobs(
            Job("a", 0, length: 10),
            Job("b", time, by: "a"),
            Job("a", 1000, length: 10),
            Job("b", 1000 + time, by: "a")
        );

        Assert.Contains(release, outline);
        Assert.Equal(!release.Contains("triggered"), Warnings.Contains("that tasks activate 'b'"));
    }

    [Fact]
    public void A_task_that_chains_itself_is_named_as_keeping_its_times()
    {
        var outline = OutlineOfJobs(Job("a", 0), Job("a", 5, by: "a"), Job("a", 10, by: "a"));

        Assert.Contains("unmodelled \"that tasks activate 'a'", outline);
    }

    [Fact]
    public void Jobs_that_go_back_to_before_the_trace_are_left_out_along_the_whole_chain()
    {
        string[] earlierJob = ["0,Core_a,0,T,a,0,resume", "9,Core_a,0,T,a,0,terminate"];

        var outline = OutlineOfJobs(
            earlierJob,
            Job("b", 2, by: "a"),
            Job("c", 4, by: "b", length: 33),
            Job("a", 100),
            Job("b", 102, by: "a"),
            Job("c", 104, by: "b", length: 7)
        );

        Assert.Contains("task c triggered activate-c\n  compute 7\n", outline);
    }

    [Fact]
    public void A_job_that_takes_no_semaphore_has_no_critical_work()
    {
        string[] events =
        [
            .. Job("low", 0, length: 50),
            "40,low,0,SEM,data,0,requestsemaphore",
            "42,Alarm,0,T,high,0,activate",
            "49,low,0,SEM,data,0,released",
            "50,Core_low,0,T,high,0,start",
            "55,Core_low,0,T,high,0,terminate",
            .. Job("low", 100, length: 55),
            "110,Alarm,0,T,high,0,activate",
            "110,Core_low,0,T,low,0,preempt",
            "110,Core_low,0,T,high,0,start",
            "115,Core_low,0,T,high,0,terminate",
            "115,Core_low,0,T,low,0,resume",
        ];

        Assert.Contains("  compute traced(40,50)\n  critical traced(10,0)\n", OutlineOfJobs(events));
    }

    [Fact]
    public void A_body_that_grows_too_long_keeps_its_work_and_is_named()
    {
        var targets = Enumerable.Range(0, 150).ToList();
        var first = targets.SelectMany(index => Activation(index, time: 1 + index));
        var second = targets.SelectMany(index => Activation(index, time: 400 - index));

        OutlineOfJobs(Job("a", 0, length: 200), first, Job("a", 200, length: 210), second);

        Assert.Contains("the order of the steps in the jobs of 'a'", Warnings);
        var tasks = ToolJson("timing", Files["model"], "--duration", "500us").GetProperty("tasks").EnumerateArray();
        var activator = tasks.Single(task => task.GetProperty("name").GetString() == "a");
        Assert.Equal(210e-6m, activator.GetProperty("max_response_s").GetDecimal());

        static IEnumerable<string> Activation(int index, int time) =>
            Job($"t{index}", time, by: "a", length: 0).Select(line => line.Replace($"Core_t{index}", "Core_t"));
    }

    /// <summary>A job that has a core of its own.</summary>
    private static string[] Job(string task, int release, string by = "Alarm", int length = 5) =>
        [
            $"{release},{by},0,T,{task},0,activate",
            $"{release},Core_{task},0,T,{task},0,start",
            $"{release + length},Core_{task},0,T,{task},0,terminate",
        ];

    private string OutlineOfJobs(params IEnumerable<string>[] jobs)
    {
        var lines = jobs.SelectMany(job => job)
            .OrderBy(line => int.Parse(line.Split(',')[0], CultureInfo.InvariantCulture));
        var header = BtfSamples.Header.Replace("Core_0", "Core_a");
        return OutlineOf(header + string.Join('\n', lines));
    }
}
