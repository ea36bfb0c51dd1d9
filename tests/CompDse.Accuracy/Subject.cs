using System.Globalization;
using System.Text.Json.Nodes;
using CompDse.Tests;

namespace CompDse.Accuracy;

/// <summary>
/// One shape of shapes.c under one policy: its recording and its real reruns, which are kept in a folder.
/// </summary>
internal sealed class Subject(string shape, string policy, string root)
{
    /// <summary>
    /// The designs to rerun, of which the first is traced. <c>Cores</c> has a character for each process: the core that
    /// it is bound to, or * for either core.
    /// </summary>
    public static readonly (string Name, string Cores)[] Designs =
    [
        ("as traced", "*****"),
        ("1 core", "00000"),
        ("00011", "00011"),
        ("01010", "01010"),
    ];

    private const int Reruns = 7;
    private const int MostQuietChecks = 300;

    private readonly string _folder = Path.Combine(root, $"{shape}-{policy}");

    public string Name => policy == "fair" ? shape : $"{shape}, SCHED_FIFO";

    public bool IsMeasured => File.Exists(RerunsFile);

    private string Traces => Path.Combine(_folder, "traces");

    private string RerunsFile => Path.Combine(_folder, "reruns.txt");

    // Designs and recordings take turns, so that a drift of the machine's speed affects all alike.
    public void Measure(string program)
    {
        var rows = new List<string>();
        for (var round = 0; round < Reruns; round++)
        {
            WaitUntilQuiet();
            if (round % 2 == 1)
                Record(program, Path.Combine(Traces, RecordedRuns.ModeFolder(round / 2), "host"));

            var nanoseconds = Designs.Select(design => Rerun(program, design.Cores));
            rows.Add(string.Join(' ', nanoseconds));
        }

        File.WriteAllLines(RerunsFile, rows);
    }

    public IEnumerable<Prediction> Predict()
    {
        var runs = new RecordedRuns(Traces);
        var rerunRows = File.ReadAllLines(RerunsFile).Select(line => line.Split(' ')).ToList();
        foreach (var (column, (name, cores)) in Designs.Index())
        {
            var designs = runs.Designs.ConvertAll(traced => OnCores(traced, cores));
            var reruns = rerunRows.Select(row => long.Parse(row[column], CultureInfo.InvariantCulture).Nanoseconds);
            yield return new(
                name,
                [.. reruns.Order()],
                Makespans(designs),
                Makespans(designs.Select(InTracedOrder)),
                runs.CountInRange(traced => OnCores(traced, cores), reruns)
            );
        }
    }

    private static List<Duration> Makespans(IEnumerable<Design> designs) =>
        [.. designs.Select(new Simulator().Run).Order()];

    // A compiler that is still busy after the build would take one of the two cores.
    private static void WaitUntilQuiet()
    {
        for (var check = 0; check < MostQuietChecks; check++)
        {
            var before = BusyTicks();
            Thread.Sleep(100);
            if (BusyTicks() - before <= 1)
                return;
        }

        Console.Error.WriteLine("Other programs keep the machine busy, so the reruns will be disturbed.");

        // The first line has a label, and then the ticks of all cores in user space, at a nice value and in the kernel.
        static long BusyTicks()
        {
            var fields = File.ReadLines("/proc/stat").First().Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return fields[1..4].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture));
        }
    }

    private static Design OnCores(Design design, string cores)
    {
        if (cores.All(core => core == '0'))
            return design.With(design.Platform.Hosts[0].Cores, 1);

        foreach (var (process, core) in cores.Index())
        {
            design = design.With(
                Process.Named($"p{process}").Affinity,
                core == '*' ? CoreSet.Any : CoreSet.Of(core - '0')
            );
        }
        return design;
    }

    private static Design InTracedOrder(Design design)
    {
        foreach (var process in design.Workload.Processes)
            design = design.With(process.Order, ReadOrder.Traced);
        return design;
    }

    /// <returns>The makespan in nanoseconds, as the program prints it.</returns>
    private string Rerun(string program, string cores) =>
        Shell.Run(root, program, shape, policy, cores).Succeeded().Output.Trim();

    private void Record(string program, string host)
    {
        var script = Repository.At("samples/Recording/record.sh");
        Shell.Run(root, "sh", script, host, program, shape, policy, Designs[0].Cores).Succeeded();

        // The program keeps to two cores, however many the machine has.
        var hostFile = Path.Combine(host, "host.json");
        var settings = JsonNode.Parse(File.ReadAllText(hostFile))!;
        settings["frequency"] = "1 GHz";
        settings["cores"] = 2;
        File.WriteAllText(hostFile, settings.ToJsonString());
        WaitUntilQuiet();
    }
}
