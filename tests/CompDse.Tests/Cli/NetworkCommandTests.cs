namespace CompDse.Tests;

public sealed class NetworkCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public NetworkCommandTests() =>
        _scratch.Write(
            "two.json",
            """
            { "type": "traffic", "id": "t", "arrivals": [
              { "time": 0.00001, "source": "b", "destination": "a", "size": 230 },
              { "time": 0, "source": "a", "destination": "b", "size": 2300 } ] }
            """
        );

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Delay_gives_each_message_in_order_of_arrival()
    {
        var result = ToolJson(Words("delay @two.json --model latency-rate --latency 5us --rate 23MB/s"));
        var messages = result.GetProperty("messages").EnumerateArray();
        Assert.Equal([0.000105m, 0.000105m], messages.Select(message => message.GetProperty("delay_s").GetDecimal()));
    }

    [Fact]
    public void Generated_traffic_is_predicted_and_calibration_finds_the_model_again()
    {
        Run("generate mesh --nodes 3 --switches --name core -o @core.xml").Succeeded();
        const string Links = "--connectedness 0.7 --bandwidth 1Gbit/s,100Mbit/s";
        Run($"generate star --nodes 5 --centre @core.xml {Links} -o @star.json").Succeeded();
        const string Trains = "--interval 2ms --between-cars 10us --longest 6 --size 64B..1kB";
        Run($"generate train @star.json --duration 1s {Trains} -o @load.xml").Succeeded();
        Run("validate @star.json @load.xml").Succeeded();
        Run("delay @load.xml --model latency-rate:5us:23MB/s --csv @delays.csv").Succeeded();

        var fit = ToolJson(Words("calibrate @delays.csv")).GetProperty("fits")[4];
        Assert.Equal(5.0, Math.Round(fit.GetProperty("latency_s").GetDouble() * 1e6, 2));
        Assert.Equal(184.0, Math.Round(fit.GetProperty("rate_bps").GetDouble() / 1e6, 2));

        var twoStep = ToolJson(Words("two-step @load.xml --topology @star.json"));
        Assert.True(twoStep.GetProperty("error").GetProperty("messages").GetInt32() > 100);

        Run("inet @load.xml --topology @star.json -o @project").Succeeded();
        Assert.Contains("label = \"core_0\";", File.ReadAllText(_scratch["project/src/Topology.ned"]));
    }

    [Fact]
    public void Measured_delays_may_be_a_spreadsheets_with_their_unit_in_the_header()
    {
        var rows = Enumerable.Range(0, 20).Select(n => $"17000000{n:00},5;{100 * n};{7 + n},5");
        _scratch.Write("delays.csv", string.Join("\r\n", rows.Prepend("Time;Size;Delay_us")));

        var fit = ToolJson(Words("calibrate @delays.csv")).GetProperty("fits")[2];
        Assert.Equal("congestion:7.5us:800Mbit/s", fit.GetProperty("model").GetString());
    }

    [Fact]
    public void A_switchs_model_is_a_what_if_that_keeps_its_other_values()
    {
        RunTool("derive", Repository.SampleTraces, "-o", _scratch["m"]).Succeeded();
        var tracedDelay = Line.AsTraced.Platform.SwitchSpecs[0].Delay;
        var expected = Line.AsTraced.With(Line.Hosts.Main.Switch.Model, DelayModel.LatencyRate(tracedDelay, 1.Mbps));

        var results = ToolJson("simulate", _scratch["m"], "--network", "*=latency-rate", "--bandwidth", "*=1Mbit/s");
        var point = results.GetProperty("points")[0];
        Assert.Equal(Makespan(expected).ExactSeconds, point.GetProperty("makespan_s").GetDecimal());

        var withoutBandwidth = RunTool("simulate", _scratch["m"], "--network", "*=ethernet");
        Assert.Contains("but no bandwidth", withoutBandwidth.Errors);

        var wrongOrder = RunTool(
            "simulate",
            _scratch["m"],
            "--delay",
            "*=1us,2us",
            "--network",
            "*=constant-delay:5us"
        );
        Assert.Contains("Vary the model first", wrongOrder.Errors);
    }

    [Fact]
    public void A_file_replaces_only_its_own_kind_and_shares_its_folder()
    {
        Run("generate star --nodes 3 -o @star.json").Succeeded();
        Run("generate star --nodes 4 -o @star.json").Succeeded();
        Assert.Contains(
            "holds no traffic",
            Run("generate poisson @star.json --duration 1s --interval 1ms -o @star.json").Errors
        );

        Run("generate poisson @star.json --duration 1s --interval 1ms -o @out/load.json").Succeeded();
        Run("inet @out/load.json --topology @star.json -o @out").Succeeded();
        Run("delay @out/load.json --topology @star.json --model ethernet:mtu=9000B --csv @out/delays.csv").Succeeded();
        Assert.Contains(
            "its own rates",
            Run("delay @out/load.json --topology @star.json --model ethernet:1Gbit/s").Errors
        );
    }

    [Theory]
    [InlineData("delay @two.json", "no model was chosen")]
    [InlineData("delay @two.json --model latency-rate --rate 1Gbit/s", "--latency")]
    [InlineData("delay @two.json --model latency_rate", "'latency-rate'")]
    [InlineData("delay @two.json --model constant-delay --latency 1us --rate 1Gbit/s", "--rate plays no part")]
    [InlineData("delay @two.json --model ethernet", "--topology, or --rate")]
    [InlineData("delay @two.json --topology @two.json", "holds traffic, but a topology is needed")]
    [InlineData("delay @none.json --model constant-delay:1us", "no such file")]
    [InlineData("generate mesh --nodes 3 --connectedness 50", "0% to 100%")]
    [InlineData("generate stars", "compdse network generate --help")]
    [InlineData("calibrate @two.json", "time,size")]
    public void Bad_options_are_refused_with_a_remedy(string words, string mention)
    {
        var outcome = Run(words);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(mention, outcome.Errors);
    }

    /// <summary>
    /// Splits the arguments of <c>compdse network</c>. The word <c>@name</c> is a file in the scratch folder.
    /// </summary>
    private string[] Words(string words) =>
        ["network", .. words.Split(' ').Select(word => word is ['@', .. var file] ? _scratch[file] : word)];

    private Outcome Run(string words) => RunTool(Words(words));
}
