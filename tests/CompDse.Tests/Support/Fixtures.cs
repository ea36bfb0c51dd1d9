using System.Text.Json;
using CompDse.Cli;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>
/// Small parts for designs that can be worked out by hand. At 1 GHz, <see cref="Ms"/> cycles take a millisecond.
/// </summary>
internal static class Fixtures
{
    public const long Ms = 1_000_000;

    public static readonly Process A = Process.Named("a");
    public static readonly Process B = Process.Named("b");
    public static readonly Process C = Process.Named("c");
    public static readonly Process D = Process.Named("d");
    public static readonly Endpoint Stage = Endpoint.Named("stage");
    public static readonly Host Left = Host.Named("left").WithCores(1, 1.GHz);
    public static readonly Host Right = Host.Named("right").WithCores(1, 1.GHz);

    /// <summary>A design with all the behaviours on one host.</summary>
    public static Design On(Host host, params Behaviour[] behaviours) =>
        Workload.Of(behaviours).On(Platform.Empty.Add(host)).MapAll(to: host);

    public static Behaviour Busy(Process process, long milliseconds) =>
        Behaviour.Of(process).Compute(milliseconds * Ms);

    public static Duration Makespan(Design design) => new Simulator().Run(design);

    /// <summary>When each process ends, in milliseconds and in order of names.</summary>
    public static double[] Ends(Design design)
    {
        var simulator = new Simulator();
        simulator.Run(design);
        return [.. simulator.Entities.ToArray().Select(process => process.EndTime / 1.Milliseconds)];
    }

    public static void AssertEnds(Design design, params double[] milliseconds) =>
        Assert.Equal(milliseconds, Ends(design));

    /// <summary>Asserts that the action throws an error with this code, whose message has each of the texts.</summary>
    public static CompDseException Fails(string code, Func<object> action, params string[] mentions)
    {
        var error = Assert.Throws<CompDseException>(action);
        Assert.Equal(code, error.Code);
        Assert.All(mentions, text => Assert.Contains(text, error.Message));
        return error;
    }

    public static Model Derive(string traces) => ModelDerivation.Derive(traces, new());

    /// <summary>Runs the tool within the tests' own process.</summary>
    public static Outcome RunTool(params string[] args)
    {
        var output = new StringWriter();
        var errors = new StringWriter();
        var exitCode = Tool.Run(args, output, errors);
        return new Outcome(exitCode, output.ToString(), errors.ToString());
    }

    public static JsonElement ToolJson(params string[] args) =>
        JsonDocument.Parse(RunTool([.. args, "--json"]).Succeeded().Output).RootElement;
}
