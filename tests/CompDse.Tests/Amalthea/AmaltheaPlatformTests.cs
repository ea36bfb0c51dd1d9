using System.Text.Json;
using static CompDse.Tests.AmaltheaText;

namespace CompDse.Tests;

/// <summary>Amalthea's hardware, schedulers and mappings, and what is named as not modelled.</summary>
public sealed class AmaltheaPlatformTests : IDisposable
{
    private const string Latency =
        "<definitions xsi:type='am:MemoryDefinition' name='Ram'>"
        + "<accessLatency xsi:type='am:DiscreteValueConstant' value='{0}'/></definitions>";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_larger_priority_is_more_urgent_and_an_interrupt_comes_before_all_tasks()
    {
        var model = new AmaltheaText()
            .Periodic("low", 10, Ticks(1000), priority: 1)
            .Periodic("high", 10, Ticks(2000), priority: 500)
            .Declare(
                "isrs",
                "interrupt",
                $"<activityGraph>{Ticks(100)}</activityGraph>",
                "stimuli='oflow?type=PeriodicStimulus'"
            );
        var json = Timing(model);

        Assert.Equal(0.1m, TimeOf(json, "interrupt", "bound_s"));
        Assert.Equal(2.1m, TimeOf(json, "high", "bound_s"));
        Assert.Equal(3.1m, TimeOf(json, "low", "bound_s"));
    }

    [Theory]
    [InlineData("RateMonotonic")]
    [InlineData("EarliestDeadlineFirst")]
    public void An_algorithm_without_priorities_runs_the_faster_task_first(string algorithm)
    {
        var model = new AmaltheaText { Os = SystemWith(algorithm) }
            .Periodic("a", 40, Ticks(3000), priority: null)
            .Periodic("b", 10, Ticks(1000), priority: null);

        Assert.Equal(1, TimeOf(Timing(model), "b", "bound_s"));
    }

    [Theory]
    [InlineData("RateMonotonic", 0, 0)]
    [InlineData("RateMonotonic", 2, 1)]
    [InlineData("DeadlineMonotonic", 0, 0)]
    [InlineData("RateMonotonic", 1, 2)]
    public void A_monotonic_algorithm_overrules_priorities_that_contradict_it(string algorithm, int ofSlow, int ofFast)
    {
        var model = new AmaltheaText { Os = SystemWith(algorithm) }
            .Periodic("slow", 40, Ticks(3000), ofSlow)
            .Periodic("fast", 10, Ticks(1000), ofFast);

        Assert.Equal(1, TimeOf(Timing(model), "fast", "bound_s"));
        Assert.Equal(ofFast <= ofSlow, RunTool("timing", Write(model)).Errors.Contains("the algorithm decides"));
    }

    [Fact]
    public void From_version_2_on_EDF_schedules_by_the_deadline_in_the_allocation()
    {
        const string Deadline = "deadline?type=SchedulingParameterDefinition";
        var model = new AmaltheaText("2.0.0")
            .Periodic("urgent", 40, Ticks(3000), priority: null)
            .Periodic("fast", 10, Ticks(1000), priority: null);
        model.Os =
            "<operatingSystems><taskSchedulers name='S' definition='EarliestDeadlineFirst?type=SchedulerDefinition'/>"
            + $"</operatingSystems><schedulerDefinitions name='EarliestDeadlineFirst' processParameters='{Deadline}'/>"
            + "<schedulingParameterDefinitions name='deadline' type='Time'/>";
        model.Mapping =
            $"<taskAllocation task='urgent?type=Task' scheduler='S?type=TaskScheduler'><schedulingParameters key='{Deadline}'>"
            + "<value xsi:type='am:Time' value='3' unit='ms'/></schedulingParameters></taskAllocation>";
        var json = Timing(model);

        Assert.Equal(3, TimeOf(json, "urgent", "bound_s"));
        Assert.Equal(4, TimeOf(json, "fast", "bound_s"));
        Assert.Equal("proven met", Entry(json, "tasks", "urgent").GetProperty("verdict").GetString());
    }

    [Fact]
    public void A_non_preemptive_task_blocks_a_more_urgent_one()
    {
        var model = new AmaltheaText()
            .Periodic("low", 10, Ticks(3000), attributes: "preemption='non_preemptive'")
            .Periodic("high", 10, Ticks(1000), priority: 2);

        Assert.Equal(4, TimeOf(Timing(model), "high", "bound_s"), precision: 6);
    }

    [Theory]
    [InlineData(
        "<items xsi:type='am:SemaphoreAccess' semaphore='lock?type=Semaphore' access='request'/>",
        "semaphores"
    )]
    [InlineData("<items xsi:type='am:WhileLoop'/>", "loops")]
    [InlineData("<items xsi:type='am:EnforcedMigration'/>", "'EnforcedMigration'")]
    [InlineData("<items xsi:type='am:OfALaterVersion'/>", "'OfALaterVersion'")]
    [InlineData("<items xsi:type='am:WaitEvent'><eventMask events='e?type=OsEvent'/></items>", "no task sets")]
    public void What_is_not_modelled_is_named_and_leaves_the_bounds_without_a_proof(string item, string words)
    {
        var model = new AmaltheaText()
            .Periodic("a", 10, item + Ticks(1000))
            .Periodic("b", 10, item + Ticks(1000))
            .Declare("events", "e");
        model.Os += "<semaphores name='lock'/>";
        var outcome = RunTool("timing", Write(model), "--require", "proven");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches($"warning CDSE1020: not modelled: .*{words}", outcome.Errors);
        Assert.Contains("2 undecided", outcome.Output);
        Assert.Equal(2, TimeOf(Timing(model), "a", "bound_s"));
    }

    [Theory]
    [InlineData(0, "proven met")]
    [InlineData(2, "undecided")]
    public void An_access_to_a_label_affects_timing_only_if_memory_has_a_latency(int cycles, string verdict)
    {
        var model = new AmaltheaText().Periodic("a", 10, Access("x", "read") + Ticks(1000)).Declare("labels", "x");
        model.Definitions += Latency.Replace("{0}", $"{cycles}");

        Assert.Equal(verdict, Entry(Timing(model), "tasks", "a").GetProperty("verdict").GetString());
    }

    [Fact]
    public void A_derived_model_keeps_what_is_not_modelled()
    {
        var model = new AmaltheaText { Os = SystemWith("PfairPD2") }.Periodic("a", 10, Ticks(1000));

        Assert.Contains(
            "not modelled: the algorithm 'PfairPD2'",
            RunTool("derive", Write(model), "-o", _files["a.model"]).Succeeded().Errors
        );
        var outcome = RunTool("simulate", _files["a.model"], "--require", "unproven-deadlines<=0");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("outline.compdse(3): warning CDSE1020: not modelled: the algorithm 'PfairPD2'", outcome.Errors);
    }

    [Fact]
    public void A_search_finds_the_hosts_and_cores_of_a_model_without_a_mapping()
    {
        // No two of these tasks fit on one core.
        var model = new AmaltheaText
        {
            Structures = Ecu("left", Unit("Core0"), Unit("Core1")) + Ecu("right", Unit("Core2")),
        };
        foreach (var task in new[] { "a", "b", "c" })
            model.Periodic(task, 10, Ticks(6000), priority: null);

        Assert.Contains("error CDSE3004", RunTool("timing", Write(model)).Errors);
        Assert.Contains("Proven met: a, b, c.", RunTool("search", Write(model)).Succeeded().Output);
    }

    [Fact]
    public void A_search_moves_a_task_to_the_kind_of_core_on_which_it_meets_its_deadline()
    {
        const string Values =
            "<default xsi:type='am:DiscreteValueConstant' value='12000'/>"
            + "<extended key='Fast?type=ProcessingUnitDefinition'>"
            + "<value xsi:type='am:DiscreteValueConstant' value='2000'/></extended>";
        var model = new AmaltheaText { Structures = Ecu("ecu", Unit("Core0"), Unit("Core1", "Fast")) }.Periodic(
            "a",
            10,
            Item("Ticks", content: Values)
        );
        model.Definitions += "<definitions xsi:type='am:ProcessingUnitDefinition' name='Fast'/>";
        model.Mapping +=
            "<schedulerAllocation scheduler='S?type=TaskScheduler' responsibility='Core0?type=ProcessingUnit'/>";

        Assert.True(Timing(model).GetProperty("unstable").GetBoolean());
        Assert.Contains("Proven met: a.", RunTool("search", Write(model)).Succeeded().Output);
    }

    [Fact]
    public void A_chain_whose_tasks_share_no_data_is_left_out_with_a_warning()
    {
        var model = new AmaltheaText()
            .Periodic("a", 10, Ticks(1))
            .Periodic("b", 10, Ticks(1))
            .Declare("processChains", "c", attributes: "processes='a?type=Task b?type=Task'");

        Assert.Contains(
            "warning CDSE1027: the chains 'c' are left out",
            RunTool("timing", Write(model)).Succeeded().Errors
        );
    }

    private string Write(AmaltheaText model) => _files.Write("model.amxmi", $"{model}");

    private JsonElement Timing(AmaltheaText model) => ToolJson("timing", Write(model));
}
