using static CompDse.Tests.AmaltheaText;

namespace CompDse.Tests;

/// <summary>What a model may say that the results do not show. Each such thing must get a warning.</summary>
public sealed class AmaltheaRemarkTests : IDisposable
{
    private const string Cooperative = "preemption='cooperative'";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Cooperative_tasks_and_missing_deadlines_are_named_under_EDF()
    {
        var model = new AmaltheaText { Os = SystemWith("EarliestDeadlineFirst") }
            .Periodic("a", 10, Trigger("b") + Ticks(1000), attributes: Cooperative)
            .Triggered("b", Ticks(1000));
        var warnings = WarningsOf(model);

        Assert.Contains("not modelled: the cooperative scheduling of 'a'", warnings);
        Assert.Contains("not modelled: the deadline by which EDF schedules 'b'", warnings);
    }

    [Fact]
    public void A_rule_that_matters_only_on_a_shared_core_is_named_for_what_ifs()
    {
        var model = new AmaltheaText { Structures = Ecu("ecu", Unit("Core0"), Unit("Core1")) }
            .Periodic("a", 10, Ticks(1000), priority: null, Cooperative)
            .Periodic("b", 10, Ticks(1000), priority: null);
        model.Mapping =
            "<taskAllocation task='a?type=Task' affinity='Core0?type=ProcessingUnit'/>"
            + "<taskAllocation task='b?type=Task' affinity='Core1?type=ProcessingUnit'/>";
        var warnings = WarningsOf(model);

        Assert.Contains("the verdicts do not heed the cooperative scheduling of 'a'", warnings);
        Assert.DoesNotContain("not modelled", warnings);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void The_order_of_equal_priorities_is_named_if_a_job_can_wait_for_its_predecessor(int limit, bool isNamed)
    {
        var attribute = $"multipleTaskActivationLimit='{limit}'";
        var model = new AmaltheaText()
            .Periodic("a", 10, Ticks(1000), attributes: attribute)
            .Periodic("b", 10, Ticks(1000), attributes: attribute);

        Assert.Equal(isNamed, WarningsOf(model).Contains("even if they were activated earlier"));
    }

    [Fact]
    public void Tasks_without_a_scheduler_name_the_assumed_algorithm_and_those_of_the_model()
    {
        var model = new AmaltheaText { Os = SystemWith("PfairPD2") + SystemWith("OSEK").Replace("'S'", "'Other'") }
            .Periodic("a", 10, Ticks(1000), priority: null)
            .Periodic("b", 10, Ticks(1000), priority: null);
        var warnings = WarningsOf(model);

        Assert.Contains("names no scheduling algorithm for 'a'", warnings);
        Assert.Contains("not modelled: the algorithm 'PfairPD2'", warnings);
    }

    [Theory]
    [InlineData("<schedulingParameters key='threshold?type=SchedulingParameterDefinition'/>", "threshold")]
    [InlineData("<parameterExtensions key='threshold' value='3'/>", "threshold")]
    [InlineData("<schedulingParameters><maxBudget value='1' unit='ms'/></schedulingParameters>", "maxBudget")]
    public void A_further_scheduling_parameter_is_named_in_the_form_of_any_version(string parameter, string name)
    {
        var model = new AmaltheaText().Periodic("a", 10, Ticks(1000), priority: null);
        model.Os += "<schedulingParameterDefinitions name='threshold'/>";
        model.Mapping = $"<taskAllocation task='a?type=Task'>{parameter}</taskAllocation>";

        Assert.Contains($"not modelled: the scheduling parameters '{name}'", WarningsOf(model));
    }

    [Theory]
    [InlineData("receiveOperation='LIFO_Read'", "maxElements='4'", false)]
    [InlineData("receiveOperation='FIFO_Read'", "maxElements='1'", false)]
    [InlineData("receiveOperation='FIFO_Take'", "maxElements='4'", false)]
    [InlineData("receiveOperation='FIFO_Read'", "maxElements='4'", true)]
    [InlineData("receiveOperation='LIFO_Read' elementIndex='2'", "maxElements='4'", true)]
    [InlineData("receiveOperation='FIFO_Take'", "maxElements='4' defaultElements='2'", true)]
    public void A_read_that_gets_older_data_than_a_topic_gives_is_named(string read, string channel, bool isNamed)
    {
        var model = new AmaltheaText()
            .Periodic("a", 10, Item("ChannelSend", "data='c?type=Channel'"))
            .Periodic("b", 10, Item("ChannelReceive", $"data='c?type=Channel' {read}"))
            .Declare("channels", "c", attributes: channel);

        Assert.Equal(isNamed, WarningsOf(model).Contains("not modelled: which of the stored elements of 'c'"));
    }

    [Fact]
    public void An_event_that_no_task_causes_is_named_beside_one_that_a_task_causes()
    {
        const string Events =
            "<triggeringEvents href='#inner?type=CustomEvent'/><triggeringEvents href='#outer?type=CustomEvent'/>";
        var model = new AmaltheaText()
            .Periodic("a", 10, Item("CustomEventTrigger", "event='inner?type=CustomEvent'"))
            .Task("b", "EventStimulus", Events, Ticks(1000));
        model.Others =
            "<eventModel><events xsi:type='am:CustomEvent' name='inner'/>"
            + "<events xsi:type='am:CustomEvent' name='outer'/></eventModel>";

        Assert.Contains("not modelled: the releases by 'ofb' that no task causes", WarningsOf(model));
    }

    [Theory]
    [InlineData(
        "VariableRateStimulus",
        "<step value='10' unit='ms'/><occurrencesPerStep xsi:type='am:ContinuousValueConstant' value='1'/><scenario/>",
        "the varying rate"
    )]
    [InlineData(
        "ArrivalCurveStimulus",
        "<entries numberOfOccurrences='2'><lowerTimeBorder value='10' unit='ms'/></entries>",
        "the longest time between the releases"
    )]
    public void A_stimulus_whose_gaps_may_differ_from_the_given_one_is_named(
        string type,
        string content,
        string words
    ) => Assert.Contains($"not modelled: {words}", WarningsOf(new AmaltheaText().Task("a", type, content, Ticks(1))));

    [Fact]
    public void A_call_that_only_some_jobs_make_by_its_statistic_is_named()
    {
        const string Statistic =
            "<statistic><statistic xsi:type='am:MinAvgMaxStatistic' min='0' avg='0.1' max='1'/></statistic>";
        var model = new AmaltheaText().Periodic("a", 10, Call("r", Statistic)).Runnable("r", Ticks(1000));

        Assert.Contains("not modelled: the statistics of how often 'a' makes a call", WarningsOf(model));
    }

    [Fact]
    public void An_implicit_write_that_stays_behind_its_counter_is_named()
    {
        var model = new AmaltheaText()
            .Periodic("a", 10, Call("r", "<counter prescaler='2'/>") + Ticks(1000))
            .Periodic("b", 10, Access("x", "read"))
            .Runnable("r", Access("x", "write", "implementation='implicit'"))
            .Declare("labels", "x");

        Assert.Contains("the implicit accesses of 'a' within a switch or behind a counter", WarningsOf(model));
    }

    [Fact]
    public void Constraints_of_every_section_and_a_chains_minimum_are_named_as_unchecked()
    {
        var model = new AmaltheaText().Periodic("a", 10, Ticks(1000));
        model.Others =
            "<constraintsModel><eventChains name='c'/><dataCoherencyGroups name='g'/>"
            + "<timingConstraints xsi:type='am:EventChainLatencyConstraint' scope='c?type=EventChain' type='Age'>"
            + $"{Time("minimum", 2)}{Time("maximum", 9)}</timingConstraints></constraintsModel>"
            + "<propertyConstraintsModel><allocationConstraints xsi:type='am:ProcessAllocationConstraint'/>"
            + "</propertyConstraintsModel>";

        Assert.Matches(
            "not checked: 'minimum of EventChainLatencyConstraint'.*'dataCoherencyGroups'.*'ProcessAllocationConstraint'",
            WarningsOf(model)
        );
    }

    // The data goes from 'a' through x to the runnable 'first' of 'b', and through y to its runnable 'second'.
    [Theory]
    [InlineData("first", "second", 1, "")]
    [InlineData("second", "first", 1, "each passes through two jobs of one task")]
    [InlineData("first", "second", 10, "a runnable of each is called only in some jobs of its task")]
    public void A_chain_of_labels_is_left_out_if_its_data_waits_for_a_later_job(
        string early,
        string late,
        int prescaler,
        string reason
    )
    {
        var model = new AmaltheaText()
            .Periodic("a", 10, Ticks(1000) + Access("x", "write"))
            .Periodic("b", 10, Call(early) + Call(late, $"<counter prescaler='{prescaler}'/>"))
            .Runnable("first", Access("x", "read") + Ticks(1000) + Access("y", "write"))
            .Runnable("second", Access("y", "read") + Ticks(1000))
            .Declare("labels", "x")
            .Declare("labels", "y");
        model.Others =
            $"<eventModel>{LabelEvent("x", "write")}{LabelEvent("y", "write")}{LabelEvent("y", "read")}</eventModel>"
            + "<constraintsModel><eventChains name='c' stimulus='writex?type=LabelEvent' response='ready?type=LabelEvent'>"
            + "<items xsi:type='am:EventChainContainer'><eventChain response='writey?type=LabelEvent'/></items>"
            + "</eventChains></constraintsModel>";

        Assert.Equal(reason != "", WarningsOf(model).Contains($"are left out with their limits, as {reason}"));

        static string LabelEvent(string label, string type) =>
            $"<events xsi:type='am:LabelEvent' name='{type}{label}' eventType='{type}' entity='{label}?type=Label'/>";
    }

    [Fact]
    public void Validation_says_that_the_model_has_no_trace_and_names_the_command_for_it()
    {
        var model = new AmaltheaText().Periodic("a", 10, Ticks(1000));

        Assert.Matches("CDSE3015: .*no traced jobs.*'compdse timing'", RunTool("validate", Write(model)).Errors);
    }

    private string Write(AmaltheaText model) => _files.Write("model.amxmi", $"{model}");

    private string WarningsOf(AmaltheaText model) => RunTool("timing", Write(model)).Succeeded().Errors;
}
