using System.Globalization;
using CompDse.Tests;
using CompDse.Traces;

namespace CompDse.Accuracy;

/// <summary>
/// One shape of shapes.c under one policy: its recording and its real reruns, which are kept in a folder.
/// </summary>
internal sealed class Subject(string shape, string policy, string root)
{
    /// <summary>
    /// The first is traced. In <c>Cores</c>, each process has the core that it is bound to, or * for either.
    /// </summary>
    public static readonly (string Name, string Cores)[] Designs =
    [
        ("as traced", "*****"),
        ("1 core", "00000"),
        ("00011", "00011"),
        ("01010", "01010"),
    ];

    private const int Reruns = 7,
        Recordings = 3;

    private readonly string _folder = Path.Combine(root, $"{shape}-{policy}");

    public string Name => policy == "fair" ? shape : $"{shape}, SCHED_FIFO";

    public bool IsMeasured => File.Exists(RerunsFile);

    private string RerunsFile => Path.Combine(_folder, "reruns.txt");

    // Designs and recordings take turns, so that a drift of the machine's speed affects all alike.
    public void Measure(string program)
    {
        var rows = new List<string>();
        for (var round = 0; round < Reruns; round++)
        {
            WaitUntilQuiet();
            if (round % 2 == 1)
                Record(program, Path.Combine(Traces(round / 2), "normal", "host"));
            rows.Add(
                string.Join(
                    ' ',
                    Designs.Select(design =>
                        Shell.Run(root, program, shape, policy, design.Cores).Succeeded().Output.Trim()
                    )
                )
            );
        }

        File.WriteAllLines(RerunsFile, rows);
    }

    public IEnumerable<Prediction> Predict()
    {
        var models = Enumerable
            .Range(0, Recordings)
            .Select(at => ModelDerivation.Derive(Traces(at), new()).AsTraced)
            .ToList();
        var reruns = File.ReadAllLines(RerunsFile).Select(line => line.Split(' ')).ToList();
        foreach (var (at, (name, cores)) in Designs.Index())
        {
            var designs = models.ConvertAll(traced =>
                cores.All(core => core == '0') ? traced.With(traced.Platform.Hosts[0].Cores, 1) : Bound(traced, cores)
            );
            var inTracedOrder = designs.Select(design =>
                design.Workload.Processes.Aggregate(design, (next, process) =>
                    next.With(process.Order, ReadOrder.Traced)
                )
            );
            var real = reruns
                .Select(row => long.Parse(row[at], CultureInfo.InvariantCulture).Nanoseconds)
                .Order()
                .ToList();
            yield return new(name, real, Makespans(designs), Makespans(inTracedOrder));
        }
    }

    private static List<Duration> Makespans(IEnumerable<Design> designs) =>
        [.. designs.Select(new Simulator().Run).Order()];

    // A compiler that is still busy after the build would take one of the two cores.
    private static void WaitUntilQuiet()
    {
        for (var tries = 0; tries < 300; tries++)
        {
            var before = BusyTicks();
            Thread.Sleep(100);
            if (BusyTicks() - before <= 1)
                return;
        }

        Console.Error.WriteLine("Other programs keep the machine busy, so the reruns will be disturbed.");

        static long BusyTicks() =>
            File.ReadLines("/proc/stat")
                .First()
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..4]
                .Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture));
    }

    private static Design Bound(Design design, string cores) =>
        cores
            .Index()
            .Aggregate(design, (next, each) =>
                next.With(
                    Process.Named($"p{each.Index}").Affinity,
                    each.Item == '*' ? CoreSet.Any : CoreSet.Of(each.Item - '0')
                )
            );

    private string Traces(int recording) => Path.Combine(_folder, $"traces{recording}");

    private void Record(string program, string host)
    {
        Shell
            .Run(
                root,
                "sh",
                Repository.At("samples/Recording/record.sh"),
                host,
                program,
                shape,
                policy,
                Designs[0].Cores
            )
            .Succeeded();
        File.WriteAllText(Path.Combine(host, "host.json"), """{"frequency": "1 GHz", "cores": 2}""");
        WaitUntilQuiet();
    }
}
