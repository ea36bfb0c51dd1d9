using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>What the tests of BTF traces share.</summary>
public abstract class BtfTestBase : IDisposable
{
    private protected Scratch Files { get; } = new();

    private protected Findings Findings { get; } = new();

    private protected string Warnings => string.Join('\n', Findings.Warnings.Select(warning => warning.Message));

    public void Dispose()
    {
        Files.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// A trace of one core. Each event is given as "TIME TASK ACTION", and a task named 'irq' is an interrupt.
    /// </summary>
    private protected static string TraceOf(params IEnumerable<string> events)
    {
        var lines = events.Select(text => text.Split(' ')).Select(LineOf);
        return BtfSamples.Header + string.Join('\n', lines);

        static string LineOf(string[] words) =>
            $"{words[0]},Core_0,0,{(words[1] == "irq" ? "I" : "T")},{words[1]},0,{words[2]}";
    }

    private protected Model DeriveText(string text) => ModelDerivation.Derive(Files.Write("run.btf", text), Findings);

    /// <summary>The outline of the trace's model, as it is stored.</summary>
    private protected string OutlineOf(string text)
    {
        DeriveText(text).Save(Files["model"]);
        return File.ReadAllText(Files["model/outline.compdse"]).ReplaceLineEndings("\n");
    }
}
