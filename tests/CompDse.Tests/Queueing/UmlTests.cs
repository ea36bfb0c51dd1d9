namespace CompDse.Tests;

/// <summary>How the activities and the deployment of a UML file become a prediction, a warning or an error.</summary>
public sealed class UmlTests : IDisposable
{
    private const string Shared = "../shared/uml";

    // A client asks a server on another host. The server's listener thread goes on for ever, and its main thread ends
    // the activity.
    private const string ClientAndServer = """
        <xmi:XMI xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:uml="uml" xmlns:GQAM="gqam" xmlns:PAM="pam">
          <uml:Model xmi:id="m" name="model">
            <packagedElement xmi:type="uml:Node" xmi:id="front" name="front"/>
            <packagedElement xmi:type="uml:Device" xmi:id="back" name="back"><nestedClassifier xmi:type="uml:Artifact" xmi:id="server"/></packagedElement>
            <packagedElement xmi:type="uml:Artifact" xmi:id="client"/>
            <packagedElement xmi:type="uml:Deployment" xmi:id="d" client="front" supplier="client"/>
            <packagedElement xmi:type="uml:CommunicationPath" xmi:id="lan" memberEnd="p1 p2">
              <ownedEnd xmi:id="p1" type="front"/><ownedEnd xmi:id="p2" type="back"/>
            </packagedElement>
            <packagedElement xmi:type="uml:Signal" xmi:id="request" name="request"/>
            <packagedElement xmi:type="uml:SignalEvent" xmi:id="event" signal="request"/>
            <packagedElement xmi:type="uml:Activity" xmi:id="a" name="call">
              <group xmi:type="uml:ActivityPartition" xmi:id="g1" represents="client" node="ask answered show"/>
              <group xmi:type="uml:ActivityPartition" xmi:id="g2" represents="server" node="asked answer"/>
              <node xmi:type="uml:InitialNode" xmi:id="start"/><node xmi:type="uml:ForkNode" xmi:id="fork"/><node xmi:type="uml:MergeNode" xmi:id="loop"/>
              <node xmi:type="uml:SendSignalAction" xmi:id="ask" signal="request"/>
              <node xmi:type="uml:AcceptEventAction" xmi:id="asked"><trigger xmi:id="t" event="event"/></node>
              <node xmi:type="uml:SendSignalAction" xmi:id="answer" name="reply"/>
              <node xmi:type="uml:AcceptEventAction" xmi:id="answered" name="reply"/>
              <node xmi:type="uml:DecisionNode" xmi:id="which"/><node xmi:type="uml:OpaqueAction" xmi:id="show"/>
              <node xmi:type="uml:ActivityFinalNode" xmi:id="end"/><edge source="start" target="fork"/>
              <edge source="fork" target="ask"/><edge source="ask" target="answered"/><edge source="answered" target="which"/>
              <edge xmi:id="yes" source="which" target="show"/><edge xmi:id="no" source="which" target="end"/><edge source="show" target="end"/>
              <edge source="fork" target="loop"/><edge source="loop" target="asked"/><edge source="asked" target="answer"/><edge source="answer" target="loop"/>
            </packagedElement>
          </uml:Model>
          <GQAM:GaExecHost base_Classifier="front"/><GQAM:GaExecHost base_Classifier="back" speedFactor="(expr=$speed)" resMult="2"/>
          <GQAM:GaCommHost base_Classifier="lan"><capacity>(value=8000,unit=b_per_s)</capacity></GQAM:GaCommHost>
          <PAM:PaCommStep base_NamedElement="ask" msgSize="(value=10,unit=Byte)"/>
          <PAM:PaStep base_NamedElement="asked"><hostDemand>(expr=(1 + $n) * 4 / 2,unit=ms)</hostDemand></PAM:PaStep>
          <PAM:PaCommStep base_NamedElement="answer" msgSize="(160,bit)"/>
          <PAM:PaStep base_NamedElement="show" rep="3" blockT="(1,ms)"><hostDemand>(value=1e3,unit=us)</hostDemand></PAM:PaStep>
          <GQAM:GaStep base_NamedElement="yes" prob="1"/><GQAM:GaStep base_NamedElement="no" prob="0"/>
          <GQAM:GaAnalysisContext base_NamedElement="a"><context>in$speed={2, 4}</context><context>in$n=3</context></GQAM:GaAnalysisContext>
        </xmi:XMI>
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Hosts_links_signals_and_steps_add_up()
    {
        var path = WriteModel(ClientAndServer);
        var model = UmlModel.Load(path);
        Assert.Empty(model.Warnings);
        Assert.Equal(10 + (8 / 2) + 20 + (3 * 2), Prediction.Of(model.Design).Milliseconds());

        var points = ToolJson("simulate", path, "--set", "$n=9").GetProperty("points").EnumerateArray();
        var milliseconds = points.Select(point => point.GetProperty("makespan_s").GetDecimal() * 1000);
        Assert.Equal([10 + 10 + 20 + 6, 10 + 5 + 20 + 6], milliseconds);
    }

    [Theory]
    [InlineData(
        "resMult=\"2\"",
        "schedPolicy=\"FixedPriority\"",
        "(27): warning CDSE1020: 'schedPolicy' of GaExecHost on the Device 'back'"
    )]
    [InlineData(
        "<GQAM:GaExecHost base_Classifier=\"front\"/>",
        "<GQAM:GaLatencyObs base_Classifier=\"front\"/>",
        "GaLatencyObs on the Node 'front'"
    )]
    [InlineData("<GQAM:GaExecHost base_Classifier=\"front\"/>", "", "as many cores as are needed")]
    [InlineData("uml:OpaqueAction", "uml:CallBehaviorAction", "CallBehaviorAction is not understood")]
    [InlineData("target=\"show\"/>", "target=\"show\"><guard value=\"x > 1\"/></edge>", "the guard 'x > 1'")]
    [InlineData(
        "</uml:Model>",
        "<packagedElement xmi:type=\"uml:StateMachine\" name=\"modes\"/></uml:Model>",
        "the StateMachine 'modes'"
    )]
    public void What_is_not_understood_is_listed(string original, string replacement, string mention)
    {
        var path = WriteModel(ClientAndServer.Replace(original, replacement));
        Assert.Contains(mention, RunTool("simulate", path).Succeeded().Errors);
    }

    [Theory]
    [InlineData("prob=\"0\"", "prob=\"0.25\"", "(20): error CDSE3019")]
    [InlineData("xmi:id=\"answer\" name=\"reply\"", "xmi:id=\"answer\" name=\"replay\"", "(19): error CDSE3020")]
    [InlineData("in$n=3", "in$n", "(30): error CDSE3021: at speed=2: the variable $n has no value")]
    [InlineData("unit=ms", "unit=Hz", "has no unit that fits")]
    [InlineData("* 4 / 2", "* 4 / 0", "gives no number")]
    [InlineData("unit=ms", "unit=ms,statQ=max", "statQ=max is not modelled")]
    [InlineData("unit=ms", "unit=ms,statq=mean", "'statq' in")]
    [InlineData(
        "</uml:Model>",
        "<packagedElement xmi:type=\"uml:Deployment\" client=\"back\" supplier=\"client\"/></uml:Model>",
        "on two hosts"
    )]
    [InlineData("target=\"ask\"", "target=\"gone\"", "not in the file")]
    [InlineData(
        "source=\"answer\" target=\"loop\"",
        "source=\"answer\" target=\"show\"",
        "from another branch of a fork"
    )]
    [InlineData("</uml:Model>", "", "no UML file")]
    public void A_mistake_is_named_with_its_line(string original, string replacement, string mention)
    {
        var outcome = RunTool("simulate", WriteModel(ClientAndServer.Replace(original, replacement)));
        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal("", outcome.Output);
        Assert.Contains(mention, outcome.Errors);
    }

    [Needs(Shared)]
    public void The_shared_activity_holds_a_thread_across_its_fork()
    {
        var model = UmlModel.Load(Repository.At($"{Shared}/activity.uml"));
        var design = model
            .Design.With(model.Variable("rate"), 0.1)
            .With(model.Variable("a1"), 1)
            .With(model.Variable("a2"), 2)
            .With(model.Variable("a3"), 2)
            .With(model.Variable("threads"), 1);

        // One thread is an M/G/1 queue. The longer of the two branches is an exponential time of 1 s and then one of 2
        // s.
        AssertResponse(4 + (0.1 * (16 + 1 + 1 + 4) / (2 * 0.6)), design, "Scenario");
        AssertResponse(4, design.With(model.Variable("threads"), 100), "Scenario");
        Fails("CDSE3021", () => Prediction.Of(model.Design), "$rate");
    }

    [Needs(Shared)]
    public void The_shared_port_operations_run_up_to_where_they_are_unstable()
    {
        const double Demand = 0.59 + (9 * 0.5) + (0.5 * (0.5 + (4 * 0.5) + (0.5 * 0.24)));
        var path = Repository.At($"{Shared}/port-operations.uml");
        var model = UmlModel.Load(path);
        AssertResponse(Demand, model.Design.With(model.Variable("CEP"), 50), "CEPScenario");

        var outcome = RunTool("simulate", path, "--measured-jobs", "500").Succeeded();
        var unstableRows = outcome.Output.Split('\n').Where(row => row.Contains("unstable", StringComparison.Ordinal));
        var unstableRates = unstableRows.Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1]);
        Assert.Equal(["0.16", "0.18", "0.2"], unstableRates);
        Assert.Contains("PaLogicalResource on the Artifact 'AIS NMEA Parser' plays no part", outcome.Errors);
        Assert.Contains("102.4% of 'CEP'", RunTool("simulate", path, "--set", "arrRate=0.16").Errors);
    }

    /// <summary>The expected time must be within the confidence interval, and within 3% of the mean.</summary>
    private static void AssertResponse(double seconds, Design design, string activity)
    {
        var prediction = Prediction.Of(design);
        var response = JobClass.Named(activity).ResponseTime;
        var tolerance = Math.Min(0.03 * seconds, prediction.Read(response.Margin).TotalSeconds);
        Assert.Equal(seconds, prediction.Read(response).TotalSeconds, tolerance);
    }

    private string WriteModel(string text) => _scratch.Write("model.uml", text);
}
