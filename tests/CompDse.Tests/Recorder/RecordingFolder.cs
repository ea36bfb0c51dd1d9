using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>
/// A folder in which a line of shell has the real tool as <c>compdse</c>, and <c>subject.c</c> and <c>kernel.c</c> as
/// static programs.
/// </summary>
internal sealed class RecordingFolder : IDisposable
{
    public static readonly Host Main = Host.Named("main");

    private static readonly Lazy<string> Programs = new(() =>
    {
        var folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "programs")).FullName;
        foreach (var program in (string[])["subject", "kernel"])
        {
            Shell
                .Run(
                    folder,
                    "cc",
                    "-O1",
                    "-static",
                    "-pthread",
                    Repository.At($"tests/CompDse.Tests/Recorder/{program}.c"),
                    "-o",
                    program
                )
                .Succeeded();
        }
        File.WriteAllText(
            Path.Combine(folder, "compdse"),
            "#!/bin/sh\nexec dotnet \"$(dirname \"$0\")/../CompDse.Cli.dll\" \"$@\"\n"
        );
        Shell.Run(folder, "chmod", "+x", "compdse").Succeeded();
        return folder;
    });

    public Scratch Files { get; } = new();

    public Findings Findings { get; private set; } = new();

    /// <summary>Other tests and other virtual machines load the cores, which is no fault of a recording.</summary>
    public IEnumerable<string> Warnings =>
        Findings
            .Warnings.Where(warning =>
                warning.Code != ErrorCode.ForeignLoad
                && !warning.Message.Contains("other virtual machines", StringComparison.Ordinal)
            )
            .Select(warning => $"{warning.Id}: {warning.Message}");

    public Outcome Run(string line, params string[] within) =>
        Shell.Run(Files.Root, "env", [.. within, "bash", "-c", $"PATH=\"$0:$PATH\"; {line}", Programs.Value]);

    public Model Record(string command)
    {
        Run($"compdse record -o traces -- {command}").Succeeded();
        return Derive();
    }

    public Model Derive() => ModelDerivation.Derive(Files["traces"], Findings = new());

    /// <summary>The start records of one class, split into their columns.</summary>
    public List<string[]> Records(string kind) =>
        [
            .. File.ReadLines(Files["traces/normal/main/execution.csv"])
                .Select(line => line.Split(','))
                .Where(row => row[3] == "start" && row[4] == kind),
        ];

    /// <summary>The sizes of the messages with data that a process of the model reads from a peer.</summary>
    public static List<long> Reads(Model model, string process, string from)
    {
        using var saved = new Scratch();
        model.Save(saved["model"]);
        return
        [
            .. File.ReadLines(saved["model/normal.events"])
                .SkipWhile(line => line != $"process {process}")
                .TakeWhile(line => line != "")
                .Select(line => line.Split(' '))
                .Where(words => words[0] == "read" && words[1] == from && words[2] != "0")
                .Select(words => long.Parse(words[2], null)),
        ];
    }

    /// <summary>The share of the work of one core that is left on eight.</summary>
    public static double Serial(Model model) =>
        Makespan(model.AsTraced.With(Main.Cores, 8)) / Makespan(model.AsTraced.With(Main.Cores, 1));

    public void Dispose() => Files.Dispose();
}
