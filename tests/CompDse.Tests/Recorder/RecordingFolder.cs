using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>
/// A folder in which a line of shell has the real tool as <c>compdse</c>, and the C files of this folder as
/// static programs.
/// </summary>
internal sealed class RecordingFolder : IDisposable
{
    public static readonly Host Main = Host.Named("main");

    private const int MostAttempts = 4;

    private static readonly Lazy<string> Programs = new(BuildPrograms);

    public Scratch Files { get; } = new();

    public Findings Findings { get; private set; } = new();

    /// <summary>Other tests and other virtual machines load the cores, which is no fault of a recording.</summary>
    public IEnumerable<string> Warnings =>
        Findings
            .Warnings.Where(warning =>
                warning.Code is not (ErrorCode.ForeignLoad or ErrorCode.SpeedsDiffer)
                && !warning.Message.Contains("other virtual machines", StringComparison.Ordinal)
            )
            .Select(warning => $"{warning.Id}: {warning.Message}");

    private bool WasDisturbed => Findings.Warnings.Any(warning => warning.Code == ErrorCode.ImplausibleOverhead);

    public Outcome Run(string line, params string[] within) =>
        Shell.Run(Files.Root, "env", [.. within, "bash", "-c", $"PATH=\"$0:$PATH\"; {line}", Programs.Value]);

    /// <summary>
    /// Records a command and derives its model. A virtual machine can lose a core for milliseconds, which the
    /// derivation reports as an implausible overhead. Such a recording is repeated, and a fault of the product shows
    /// every time.
    /// </summary>
    public Model Record(string command) => RecordWith($"compdse record -o traces -- {command}");

    /// <summary>
    /// Does the same as <see cref="Record"/> with a whole script, which must record into <c>traces</c>.
    /// </summary>
    public Model RecordWith(string script, params string[] within)
    {
        var attempts = 0;
        Model model;
        do
        {
            Run(script, within).Succeeded();
            model = Derive();
            attempts++;
        } while (WasDisturbed && attempts < MostAttempts);

        return model;
    }

    public Model Derive()
    {
        Findings = new();
        return ModelDerivation.Derive(Files["traces"], Findings);
    }

    /// <summary>The start records of the calls of one class.</summary>
    public List<Row> Records(string kind)
    {
        var rows = File.ReadLines(Files["traces/normal/main/execution.csv"]).Select(line => new Row(line.Split(',')));
        return [.. rows.Where(row => row.IsStart && row.Class == kind)];
    }

    /// <summary>The sizes of the messages with data that a process of the model reads from a peer.</summary>
    public static List<long> Reads(Model model, string process, string from)
    {
        using var saved = new Scratch();
        model.Save(saved["model"]);
        var lines = File.ReadLines(saved["model/normal.events"]);
        var linesOfProcess = lines.SkipWhile(line => line != $"process {process}").TakeWhile(line => line != "");

        var sizes = new List<long>();
        foreach (var line in linesOfProcess)
        {
            if (line.Split(' ') is ["read", var peer, var bytes, ..] && peer == from && bytes != "0")
                sizes.Add(long.Parse(bytes, null));
        }

        return sizes;
    }

    /// <summary>The share of the work of one core that is left on eight.</summary>
    public static double SerialShare(Model model) =>
        Makespan(model.AsTraced.With(Main.Cores, 8)) / Makespan(model.AsTraced.With(Main.Cores, 1));

    public void Dispose() => Files.Dispose();

    /// <returns>The folder that has the programs.</returns>
    private static string BuildPrograms()
    {
        var folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "programs")).FullName;
        foreach (var program in (string[])["running", "subject", "kernel"])
        {
            var source = Repository.At($"tests/CompDse.Tests/Recorder/{program}.c");
            Shell.Run(folder, "cc", "-O1", "-static", "-pthread", source, "-o", program).Succeeded();
        }

        const string Launcher = "#!/bin/sh\nexec dotnet \"$(dirname \"$0\")/../CompDse.Cli.dll\" \"$@\"\n";
        File.WriteAllText(Path.Combine(folder, "compdse"), Launcher);
        Shell.Run(folder, "chmod", "+x", "compdse").Succeeded();
        return folder;
    }

    /// <summary>A row of the recorded <c>execution.csv</c>.</summary>
    internal sealed class Row(string[] columns)
    {
        public string Process => columns[1];

        public string Function => columns[2];

        public bool IsStart => columns[3] == "start";

        public string Class => columns[4];

        public int Bytes => int.Parse(columns[6], null);

        public double Seconds => double.Parse(columns[7], null);
    }
}
