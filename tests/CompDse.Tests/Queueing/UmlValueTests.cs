namespace CompDse.Tests;

/// <summary>How the values of a UML file are read, and which of its activities are simulated.</summary>
public sealed class UmlValueTests : IDisposable
{
    // A request arrives every second. It misses the cache with a probability of 0.3 and then takes 100 ms, and
    // otherwise it takes 1 ms.
    private const string Cache = """
        <xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="uml" xmlns:GQAM="gqam">
          <uml:Model xmi:id="m" name="cache">
            <packagedElement xmi:type="uml:Activity" xmi:id="a" name="get">
              <group xmi:type="uml:ActivityPartition" node="miss hit" represents="n"/>
              <node xmi:type="uml:InitialNode" xmi:id="i"/><node xmi:type="uml:DecisionNode" xmi:id="d"/>
              <node xmi:type="uml:OpaqueAction" xmi:id="miss"/><node xmi:type="uml:OpaqueAction" xmi:id="hit"/>
              <edge source="i" target="d"/><edge xmi:id="e" source="d" target="miss"/><edge source="d" target="hit"/>
            </packagedElement>
            <packagedElement xmi:type="uml:Node" xmi:id="n" name="server"/>
          </uml:Model>
          <GQAM:GaWorkloadEvent base_NamedElement="i" pattern="periodic=(period=(value=1,unit=s))"/>
          <GQAM:GaStep base_NamedElement="e"
            prob="0.3"/>
          <GQAM:GaStep base_NamedElement="miss"><hostDemand>(value=100,unit=ms)</hostDemand></GQAM:GaStep>
          <GQAM:GaStep base_NamedElement="hit"><hostDemand>(value=1,unit=ms)</hostDemand></GQAM:GaStep>
          <GQAM:GaExecHost base_Classifier="n" resMult="1"/>
          <GQAM:GaAnalysisContext base_NamedElement="a"><context>in$x=1</context></GQAM:GaAnalysisContext>
        </xmi:XMI>
        """;

    // Each view is an M/M/1 queue on the same host, whose response time is 1 / (100 - rate) seconds.
    private const string TwoViews = """
        <xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="uml" xmlns:GQAM="gqam">
          <uml:Model xmi:id="m" name="shop">
            <packagedElement xmi:type="uml:Activity" xmi:id="a1" name="coarse">
              <group xmi:type="uml:ActivityPartition" node="s1" represents="n"/>
              <node xmi:type="uml:InitialNode" xmi:id="i1"/><node xmi:type="uml:OpaqueAction" xmi:id="s1"/><edge source="i1" target="s1"/>
            </packagedElement>
            <packagedElement xmi:type="uml:Package" xmi:id="p" name="details"><packagedElement xmi:type="uml:Activity" xmi:id="a2" name="fine">
              <group xmi:type="uml:ActivityPartition" node="s2" represents="n"/>
              <node xmi:type="uml:InitialNode" xmi:id="i2"/><node xmi:type="uml:OpaqueAction" xmi:id="s2"/><edge source="i2" target="s2"/>
            </packagedElement></packagedElement>
            <packagedElement xmi:type="uml:Node" xmi:id="n" name="cpu"/>
          </uml:Model>
          <GQAM:GaAnalysisContext base_NamedElement="a1"><context>in$rate=30</context></GQAM:GaAnalysisContext>
          <GQAM:GaWorkloadEvent base_NamedElement="i1" pattern="open=(arrivalRate=(expr=$rate,unit=Hz))"/>
          <GQAM:GaStep base_NamedElement="s1"><hostDemand>(value=10,unit=ms,statQ=mean)</hostDemand></GQAM:GaStep>
          <GQAM:GaAnalysisContext base_NamedElement="p"><context>in$rate=20</context></GQAM:GaAnalysisContext>
          <GQAM:GaWorkloadEvent base_NamedElement="i2" pattern="open=(arrivalRate=(expr=$rate,unit=Hz))"/>
          <GQAM:GaStep base_NamedElement="s2"><hostDemand>(value=10,unit=ms,statQ=mean)</hostDemand></GQAM:GaStep>
          <GQAM:GaExecHost base_Classifier="n"/>
        </xmi:XMI>
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("0.3", "0.3", 30.7)]
    [InlineData("0.3", "(value=30,unit=percent)", 30.7)]
    [InlineData("(value=1,unit=ms)", "0", 30)]
    public void A_step_counts_with_its_probability(string original, string replacement, double milliseconds)
    {
        var model = Load(Cache.Replace(original, replacement));
        Assert.Equal(milliseconds, ResponseMilliseconds(model, "get"), 0.3);
    }

    [Theory]
    [InlineData("0.3", "0,3", 13, "ambiguous")]
    [InlineData("0.3", "(value=0,3)", 13, "ambiguous")]
    [InlineData("0.3", "(0.3,ms)", 13, "plain number")]
    [InlineData("0.3", "(value=0.3,value=0.5)", 13, "twice")]
    [InlineData("0.3", "(expr=0.3,value=0.5)", 13, "both")]
    [InlineData("value=100,", "value=1,000,", 14, "ambiguous")]
    [InlineData("value=100,unit=ms", "unit=ms,statQ=mean,value=99,5", 14, "ambiguous")]
    [InlineData("resMult=\"1\"", "speedFactor=\"1,5\"", 16, "ambiguous")]
    [InlineData("resMult=\"1\"", "resMult=\"1.000\"", 16, "1 or 1000")]
    [InlineData("periodic=(period=(value=1,unit=s))", "closed=(population=1,000)", 11, "ambiguous")]
    [InlineData("in$x=1", "in$x=1,5", 17, "ambiguous")]
    [InlineData("in$x=1", "in$x={0,5, 1,5}", 17, "ambiguous")]
    [InlineData("in$x=1", "in$x=1</context><context>in$x=2", 17, "twice")]
    public void A_value_that_would_be_half_read_is_refused_at_its_line(
        string original,
        string replacement,
        int line,
        string mention
    )
    {
        var text = Cache.Replace(original, replacement);
        var error = Assert.Throws<CompDseException>(() => Prediction.Of(Load(text).Design));
        Assert.Contains(mention, error.Message);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("KB", 1024)]
    [InlineData("MB", 1_048_576)]
    [InlineData("GB", 1_073_741_824)]
    public void The_K_of_a_size_is_1024(string unit, long bytes) =>
        Assert.Equal(bytes, new Vsl($"(1,{unit})", default).ToDataSize(_ => 0).TotalBytes);

    [Theory]
    [InlineData("Kb_per_s", 1024)]
    [InlineData("Mb_per_s", 1_048_576)]
    public void The_K_of_a_data_rate_is_1024(string unit, long bits) =>
        Assert.Equal(bits, new Vsl($"(1,{unit})", default).ToDataRate(_ => 0).BitsPerSecond);

    [Fact]
    public void The_K_of_a_frequency_is_1000() =>
        Assert.Equal(1.Milliseconds, new Vsl("(1,KHz)", default).ToPeriod(_ => 0));

    [Fact]
    public void A_model_whose_demands_are_not_understood_is_refused_and_inspect_says_so()
    {
        var path = _scratch.Write("model.uml", Cache.Replace("GaStep", "Bolt"));
        var outcome = RunTool("simulate", path);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal("", outcome.Output);
        Assert.Contains(
            "(14): error CDSE1021: no step has a demand, so there is nothing to predict. The hostDemand of Bolt",
            outcome.Errors
        );
        Assert.Contains("no step has a demand", RunTool("inspect", path).Output);
    }

    [Fact]
    public void A_single_job_whose_demands_are_all_zero_is_refused()
    {
        var model = Load(
            Cache
                .Replace("GaWorkloadEvent", "Other")
                .Replace("value=100", "value=0")
                .Replace("value=1,unit=ms", "value=0,unit=ms")
        );
        Fails("CDSE1021", () => Prediction.Of(model.Design), "no step has a demand above zero");
    }

    [Fact]
    public void An_activity_without_demands_does_not_end_the_run_of_another()
    {
        const string Sketch =
            """<packagedElement xmi:type="uml:Activity" name="sketch"><node xmi:type="uml:InitialNode"/></packagedElement>""";
        var model = Load(Cache.Replace("</uml:Model>", $"{Sketch}</uml:Model>"));
        Assert.Contains("'sketch', in which no step has a demand, plays no part", Assert.Single(model.Warnings));
        Assert.Equal(30.7, ResponseMilliseconds(model, "get"), 0.3);
    }

    [Fact]
    public void The_first_of_two_contexts_is_analysed_alone_with_a_warning()
    {
        var model = Load(TwoViews);
        Assert.Equal(1000 / 70.0, ResponseMilliseconds(model, "coarse"), 0.3);
        Assert.Contains("CDSE1023: this file has 2 analysis contexts", Assert.Single(model.Warnings));
        Assert.Equal(["coarse", "details"], model.Contexts);
    }

    [Fact]
    public void A_chosen_context_has_its_own_values()
    {
        var model = UmlModel.Load(_scratch.Write("model.uml", TwoViews), "details");
        Assert.Equal(1000 / 80.0, ResponseMilliseconds(model, "fine"), 0.3);
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void The_tool_chooses_a_context_by_name()
    {
        var path = _scratch.Write("model.uml", TwoViews);
        RunTool("simulate", path, "--context", "details", "--require", "response:fine<=13ms").Succeeded();
        Assert.Contains("'details'", RunTool("simulate", path, "--context", "detail").Errors);
    }

    [Fact]
    public void Activities_of_one_context_share_their_host()
    {
        var model = Load(
            TwoViews
                .Replace("base_NamedElement=\"a1\"", "base_NamedElement=\"m\"")
                .Replace("<context>in$rate=20</context>", "")
        );
        Assert.Equal(1000 / 40.0, ResponseMilliseconds(model, "fine"), 1.0);
    }

    [Theory]
    [InlineData("--set", "x=0,5", 0, "warning CDSE3003: '0,5' is read as the two values 0 and 5")]
    [InlineData("--set", "x=0,05", 2, "--set: the comma in '0,05' is ambiguous")]
    [InlineData("--measured-jobs", "20,000", 2, "--measured-jobs: the comma in '20,000' is ambiguous")]
    [InlineData("--measured-jobs", "20.000", 2, "20 or 20000")]
    public void A_doubtful_number_on_the_command_line_is_named(
        string option,
        string value,
        int exitCode,
        string mention
    )
    {
        var outcome = RunTool("simulate", _scratch.Write("model.uml", Cache), option, value, "--replications", "2");
        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(mention, outcome.Errors);
    }

    [Fact]
    public void A_run_in_which_no_time_passes_shows_no_throughput()
    {
        var network = QueueingNetwork.Named("idle").Add(JobClass.Once("job"), Route.Empty);
        Assert.Contains("no time passed", network.Predict().ToString());
    }

    private static double ResponseMilliseconds(UmlModel model, string activity) =>
        Prediction.Of(model.Design).Read(JobClass.Named(activity).ResponseTime) / 1.Milliseconds;

    private UmlModel Load(string text) => UmlModel.Load(_scratch.Write("model.uml", text));
}
