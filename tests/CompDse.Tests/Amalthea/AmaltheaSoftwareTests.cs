using System.Text.Json;
using static CompDse.Tests.AmaltheaText;

namespace CompDse.Tests;

/// <summary>What the graphs and stimuli of Amalthea become. Each expected time is worked out by hand.</summary>
public sealed class AmaltheaSoftwareTests : IDisposable
{
    private const string Range = "lowerBound='1000' upperBound='9000'";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("Statistics", $"{Range} average='2000.0'", "", 2000)]
    [InlineData("Statistics", $"{Range} average='8990.0'", "", 8990)]
    [InlineData("WeibullEstimatorsDistribution", $"{Range} average='3000.0' pRemainPromille='0.5'", "", 3000)]
    [InlineData("BetaDistribution", $"{Range} alpha='1.0' beta='3.0'", "", 3000)]
    [InlineData("UniformDistribution", Range, "", 5000)]
    [InlineData("GaussDistribution", $"{Range} mean='5000.0' sd='900.0'", "", 5000)]
    [InlineData(
        "Histogram",
        "",
        "<entries lowerBound='1000' upperBound='3000' occurrences='3'/><entries lowerBound='7000' upperBound='9000'/>",
        3500
    )]
    public void Ticks_keep_their_mean_and_their_bounds(string distribution, string attributes, string content, int mean)
    {
        var cycles = CyclesOf(new AmaltheaText().Periodic("a", 10, Ticks(distribution, attributes, content)));

        Assert.Equal(1000, cycles.Least);
        Assert.Equal(9000, cycles.Most);
        Assert.InRange(cycles.Mean, mean - 4, mean + 4);
    }

    [Fact]
    public void A_beta_distribution_has_the_quantiles_of_its_formula()
    {
        // With the parameters 1 and 3, a share of 1 - (1 - x)^3 lies below x, and the variance is 3/80.
        var table = Sampler.Beta(mean: 250_000, deviation: 193_649, least: 0, most: 1_000_000).Table;

        Assert.Equal(1e6 * (1 - Math.Cbrt(0.5)), table[QuantileTable.Middle], tolerance: 20);
        Fails("CDSE3003", () => Sampler.Beta(mean: 5, deviation: 5, least: 0, most: 10), "no beta distribution");
    }

    [Fact]
    public void The_estimators_of_a_Weibull_distribution_give_its_spread()
    {
        // An exponential distribution has the shape 1, a deviation equal to its mean, and e^-5 above five means.
        Assert.Equal(1, WeibullShape.RelativeDeviation(limitOverMean: 5, Math.Exp(-5)).Value, precision: 4);
    }

    [Fact]
    public void Instructions_of_version_0_9_0_are_divided_by_the_instructions_of_a_cycle()
    {
        var model = new AmaltheaText("0.9.0")
        {
            Definitions =
                "<definitions xsi:type='am:ProcessingUnitDefinition' name='Cpu' features='Instructions/IPC?type=HwFeature'/>"
                + "<featureCategories name='Instructions'><features name='IPC' value='2.0'/></featureCategories>",
            Stimuli = $"<stimuli xsi:type='am:PeriodicStimulus' name='p'>{Time("recurrence", 10)}</stimuli>",
        };
        const string Graph = """
            <callGraph><graphEntries xsi:type='am:CallSequence'>
              <calls xsi:type='am:TaskRunnableCall' runnable='r?type=Runnable'/>
            </graphEntries></callGraph>
            """;
        const string Need = """
            <runnableItems xsi:type='am:ExecutionNeed'><default key='Instructions'><value xsi:type='am:NeedDeviation'><deviation>
              <lowerBound xsi:type='am:LongObject' value='2000'/><upperBound xsi:type='am:LongObject' value='6000'/>
              <distribution xsi:type='am:WeibullEstimators'><mean xsi:type='am:LongObject' value='3000'/></distribution>
            </deviation></value></default></runnableItems>
            """;
        var cycles = CyclesOf(
            model.Declare("tasks", "a", Graph, "stimuli='p?type=PeriodicStimulus'").Declare("runnables", "r", Need)
        );

        Assert.Equal(3000, cycles.Most);
        Assert.Equal(1500, cycles.Mean, tolerance: 1);
    }

    [Fact]
    public void A_switch_has_the_mean_of_its_paths_and_the_bound_of_the_longest()
    {
        var paths =
            $"<entries probability='3'>{Ticks(1000)}</entries>"
            + $"<entries probability='1'>{Ticks(2000)}{Ticks(3000)}</entries>";
        var model = new AmaltheaText().Periodic("a", 10, Item("ProbabilitySwitch", content: paths));

        Assert.Equal(2000, CyclesOf(model).Mean);
        Assert.Equal(5, TimeOf(Timing(model), "a", "bound_s"));
    }

    [Fact]
    public void A_path_that_is_almost_never_taken_still_sets_the_bound()
    {
        var paths =
            $"<entries probability='1'>{Ticks(1000)}</entries><entries probability='1e-9'>{Ticks(7000)}</entries>";

        Assert.Equal(
            7000,
            CyclesOf(new AmaltheaText().Periodic("a", 10, Item("ProbabilitySwitch", content: paths))).Most
        );
    }

    [Fact]
    public void A_trigger_in_a_switch_comes_in_the_jobs_that_take_its_path()
    {
        var paths =
            $"<entries probability='3'>{Ticks(1000)}</entries>"
            + $"<entries probability='1'>{Ticks(2000)}{Trigger("b")}</entries>";
        var model = new AmaltheaText()
            .Periodic("a", 10, Item("ProbabilitySwitch", content: paths))
            .Triggered("b", Ticks(10));
        var body = Import(model).AsTraced.Workload.TaskSet.Tasks[0].Body;

        Assert.Equal(
            body[0].Work.OnAnyCore.Arguments.Select(cycles => cycles == 2000 ? 1L : 0),
            body[1].Count.Arguments
        );
        Assert.Equal(0.25, body[1].Count.Mean);
    }

    [Fact]
    public void A_counter_lets_only_every_nth_job_call_or_trigger()
    {
        var call = Item("RunnableCall", "runnable='r?type=Runnable'", "<counter prescaler='2' offset='1'/>");
        var model = new AmaltheaText()
            .Periodic("a", 10, Ticks(1000) + call + Trigger("b", "<counter prescaler='5'/>"), priority: 2)
            .Triggered("b", Ticks(10))
            .Declare("runnables", "r", $"<activityGraph>{Ticks(4000)}</activityGraph>");
        var json = Timing(model, "--duration", "100ms");

        Assert.Equal(3, TimeOf(json, "a", "mean_response_s"));
        Assert.Equal(2, Entry(json, "tasks", "b").GetProperty("jobs").GetInt32());
    }

    [Theory]
    [InlineData("", 1, "proven met")]
    [InlineData("<items xsi:type='am:ModeLabelAccess' data='m?type=ModeLabel' access='increment'/>", 6, "undecided")]
    public void A_mode_that_never_changes_decides_its_switch(string change, int bound, string verdict)
    {
        const string Condition =
            "<condition>"
            + "<entries xsi:type='am:ModeValueCondition' label='m?type=ModeLabel' value='10' relation='GREATER_THAN'/></condition>";
        var paths = $"<entries>{Ticks(6000)}{Condition}</entries><defaultEntry>{Ticks(1000)}</defaultEntry>";
        var model = new AmaltheaText()
            .Periodic("a", 10, Item("Switch", content: paths) + change)
            .Declare("modeLabels", "m", attributes: "initialValue='9'");
        var json = Timing(model);

        Assert.Equal(bound, TimeOf(json, "a", "bound_s"));
        Assert.Equal(verdict, Entry(json, "tasks", "a").GetProperty("verdict").GetString());
    }

    [Fact]
    public void A_task_waits_off_its_core_for_the_task_that_it_has_triggered_on_a_GPU()
    {
        var onGpu = Item(
            "Ticks",
            content: "<extended key='Gpu?type=ProcessingUnitDefinition'>"
                + "<value xsi:type='am:DiscreteValueConstant' value='4000'/></extended>"
        );
        var model = new AmaltheaText { Structures = Ecu("ecu", Unit("Core0"), Unit("Graphics", "Gpu")) }
            .Periodic(
                "host",
                20,
                Ticks(1000)
                    + Trigger("kernel")
                    + Event("WaitEvent", "done")
                    + Event("ClearEvent", "done")
                    + Ticks(2000),
                priority: 2
            )
            .Triggered("kernel", onGpu + Event("SetEvent", "done", "process='host?type=Task'"))
            .Periodic("other", 20, Ticks(3000))
            .Declare("events", "done");
        model.Definitions += "<definitions xsi:type='am:ProcessingUnitDefinition' name='Gpu' puType='GPU'/>";
        var json = Timing(model);

        Assert.Equal(1 + 4 + 2, TimeOf(json, "host", "max_response_s"));
        Assert.Equal(1 + 3, TimeOf(json, "other", "max_response_s"));
    }

    [Theory]
    [InlineData("PeriodicStimulus", "<recurrence value='10' unit='ms'/><offset value='55' unit='ms'/>", 5)]
    [InlineData("SingleStimulus", "<occurrence value='5' unit='ms'/>", 1)]
    [InlineData(
        "RelativePeriodicStimulus",
        "<nextOccurrence xsi:type='am:TimeConstant'><value value='25' unit='ms'/></nextOccurrence>",
        4
    )]
    [InlineData(
        "PeriodicSyntheticStimulus",
        "<recurrence value='50' unit='ms'/><occurrenceTimes value='1' unit='ms'/><occurrenceTimes value='9' unit='ms'/>",
        4
    )]
    [InlineData(
        "VariableRateStimulus",
        "<step value='50' unit='ms'/>"
            + "<occurrencesPerStep xsi:type='am:ContinuousValueUniformDistribution' lowerBound='1.0' upperBound='4.0'/>",
        8
    )]
    [InlineData(
        "ArrivalCurveStimulus",
        "<entries numberOfOccurrences='2'><lowerTimeBorder value='20' unit='ms'/>"
            + "<upperTimeBorder value='20' unit='ms'/></entries>",
        5
    )]
    public void A_stimulus_releases_its_number_of_jobs_in_100_ms(string stimulus, string content, int jobs)
    {
        var json = Timing(new AmaltheaText().Task("a", stimulus, content, Ticks(100)), "--duration", "100ms");

        Assert.Equal(jobs, json.GetProperty("tasks").EnumerateArray().Sum(task => task.GetProperty("jobs").GetInt32()));
    }

    [Fact]
    public void A_jitter_on_both_sides_of_the_period_moves_the_offset()
    {
        var jitter =
            $"<jitter xsi:type='am:TimeUniformDistribution'>{Time("lowerBound", -1)}{Time("upperBound", 2)}</jitter>";
        var model = new AmaltheaText().Task(
            "a",
            "PeriodicStimulus",
            Time("recurrence", 10) + Time("offset", 4) + jitter,
            Ticks(1)
        );
        var settings = Import(model).AsTraced.Workload.TaskSet.Tasks[0].Settings;

        Assert.Equal(3.Milliseconds, new Duration(settings.Offset));
        Assert.Equal(3.Milliseconds, new Duration(settings.Jitter));
    }

    [Fact]
    public void Each_send_to_a_channel_releases_the_task_that_listens_for_it()
    {
        var send = Item("ChannelSend", "data='c?type=Channel' elements='2'");
        var receive = Item("ChannelReceive", "data='c?type=Channel' elements='2' receiveOperation='FIFO_Take'");
        var model = new AmaltheaText()
            .Periodic("a", 10, Ticks(1000) + send)
            .Task("b", "EventStimulus", "<triggeringEvents href='#sent?type=ChannelEvent'/>", receive + Ticks(2000))
            .Declare("channels", "c", attributes: "maxElements='4'");
        model.Others =
            "<eventModel>"
            + "<events xsi:type='am:ChannelEvent' name='sent' eventType='send' entity='c?type=Channel'/></eventModel>";
        var json = Timing(model, "--duration", "100ms");

        Assert.Equal(10, Entry(json, "tasks", "b").GetProperty("jobs").GetInt32());
        Assert.Equal(200, Entry(json, "queues", "c").GetProperty("messages_per_second").GetDouble(), precision: 6);
    }

    // The writer writes at 0 ms if it does so directly, at 1 ms when it ends, and at 10 ms when its period ends. The
    // reader runs from 1 to 2 ms of each period, and a timed reader has its output at the end of its own period.
    [Theory]
    [InlineData("explicit", 2)]
    [InlineData("implicit", 2)]
    [InlineData("timed", 20)]
    public void The_implementation_of_an_access_decides_the_age_of_the_data(string implementation, int age)
    {
        var attribute = $"implementation='{implementation}'";
        var model = new AmaltheaText()
            .Periodic("a", 10, Access("x", "write", attribute) + Ticks(1000), priority: 2)
            .Periodic("b", 10, Access("x", "read", attribute) + Ticks(1000))
            .Declare("labels", "x");
        var firstEvent = Import(model).AsTraced.Workload.TaskSet.Tasks[0].Body[0];

        Assert.Equal(implementation == "implicit" ? BodyEventKind.Compute : BodyEventKind.Write, firstEvent.Kind);
        Assert.Equal(
            age,
            Entry(Timing(model, "--chain", "c=a,b"), "chains", "c").GetProperty("max_age_s").GetDecimal() * 1000
        );
    }

    // 'b' comes every 200 ms and 'c' every 600 ms, so ten rounds of both counters take 6 s.
    [Fact]
    public void A_run_lasts_for_ten_rounds_of_the_slowest_counter()
    {
        var model = new AmaltheaText()
            .Periodic("a", 10, Trigger("b", "<counter prescaler='20' offset='15'/>"))
            .Triggered("b", Trigger("c", "<counter prescaler='3'/>"))
            .Triggered("c", Ticks(1000));

        Assert.Equal(10, Entry(Timing(model), "tasks", "c").GetProperty("jobs").GetInt32());
    }

    [Fact]
    public void Runnables_of_one_name_are_told_apart_by_all_their_namespaces()
    {
        var model = new AmaltheaText("3.0.0")
            .Periodic("a", 10, Call("right/wheel/r"))
            .Runnable("r", Ticks(1000), "namespace='left/wheel?type=Namespace'")
            .Runnable("r", Ticks(2000), "namespace='right/wheel?type=Namespace'");

        Assert.Equal(2, TimeOf(Timing(model), "a", "bound_s"));
    }

    [Theory]
    [InlineData("<customProperties key='note'/>")]
    [InlineData("<entries xsi:type='am:ModeValueCondition' label='m?type=ModeLabel' value='01' relation='EQUAL'/>")]
    public void A_runnable_runs_if_its_condition_is_empty_or_names_its_mode_in_other_digits(string condition)
    {
        var content =
            $"<executionCondition>{condition}</executionCondition><activityGraph>{Ticks(1000)}</activityGraph>";
        var model = new AmaltheaText()
            .Periodic("a", 10, Call("r"))
            .Declare("runnables", "r", content)
            .Declare("modeLabels", "m", attributes: "initialValue='1'");

        Assert.Equal(1, TimeOf(Timing(model), "a", "bound_s"));
    }

    [Fact]
    public void A_runnable_that_calls_itself_is_refused()
    {
        var call = Item("RunnableCall", "runnable='r?type=Runnable'");
        var model = new AmaltheaText()
            .Periodic("a", 10, call)
            .Declare("runnables", "r", $"<activityGraph>{call}</activityGraph>");

        Assert.Equal(3, Fails("CDSE1025", () => Import(model), "'r' calls itself").Line);
    }

    [Fact]
    public void Calls_and_counters_beyond_the_limits_are_refused()
    {
        var nested = new AmaltheaText().Periodic("a", 10, Call(0));
        for (var level = 0; level <= Limits.NestedSteps; level++)
            nested.Declare("runnables", $"r{level}", $"<activityGraph>{Call(level + 1)}</activityGraph>");
        var rare = new AmaltheaText()
            .Periodic("a", 10, Trigger("b", "<counter prescaler='100001'/>"))
            .Triggered("b", "");

        Fails("CDSE1014", () => Import(nested), "200 deep");
        Fails("CDSE1014", () => Import(rare), "more than 100000 jobs");

        static string Call(int level) => Item("RunnableCall", $"runnable='r{level}?type=Runnable'");
    }

    private Model Import(AmaltheaText model) => Derive(_files.Write("model.amxmi", $"{model}"));

    private Sampler CyclesOf(AmaltheaText model) =>
        Import(model).AsTraced.Workload.TaskSet.Tasks[0].Body.Single().Work.OnAnyCore;

    private JsonElement Timing(AmaltheaText model, params string[] options) =>
        ToolJson(["timing", _files.Write("model.amxmi", $"{model}"), .. options]);
}
