using CompDse.Tests;

namespace CompDse.Accuracy;

/// <summary>
/// Programs that know nothing of CompDse, as a line of shell that can be run again and again in a folder.
/// </summary>
internal sealed record UnmodifiedSystem(string Name, string[] Needs, Action<Scratch> Prepare, string Command)
{
    /// <summary>It runs in a network namespace of its own, where it can meet no other server.</summary>
    private const string RedisScript = """
        ip link set lo up
        redis-server --bind 127.0.0.1 --port 16379 --save '' > /dev/null &
        sleep 0.1
        redis-benchmark -p 16379 -t set,get -n 20000 -q > /dev/null
        redis-cli -p 16379 shutdown nosave
        wait
        """;

    private static readonly UnmodifiedSystem Redis = new(
        "redis",
        ["redis-server", "redis-benchmark", "unshare", "ip"],
        files => files.Write("redis.sh", RedisScript),
        "unshare -n sh redis.sh"
    )
    {
        Tolerance = 0.15,
    };

    public static readonly UnmodifiedSystem[] All =
    [
        new(
            "pipeline",
            ["gzip", "xz"],
            files => Shell.Run(files.Root, "sh", "-c", "seq 1 3000000 | gzip -1 > in.gz").Succeeded(),
            "gzip -dc in.gz | sed s/1/one/g | xz -0 > /dev/null"
        ),
        new("xz", ["xz"], WriteNumbers, "xz -0 -T4 < numbers > /dev/null"),
        new("pigz", ["pigz"], WriteNumbers, "pigz -p4 < numbers > /dev/null"),
        new("make", ["make", "cc"], WriteSources, "make -s -B -j4"),
        Redis,
        Redis with
        {
            Name = "redis-unprobed",
            RecorderOptions = ["--probes", "off"],
        },
    ];

    /// <summary>The share by which a prediction for another number of cores may be off.</summary>
    public double Tolerance { get; init; } = 0.1;

    public string[] RecorderOptions { get; init; } = [];

    /// <returns>
    /// The systems of these names, or all systems if there is no name. If this machine cannot record them, the result
    /// is null and a message is printed.
    /// </returns>
    public static UnmodifiedSystem[]? Choose(string[] names)
    {
        var systems = Array.FindAll(All, system => names.Length == 0 || names.Contains(system.Name));
        var needs = systems.SelectMany(system => system.Needs).Append("taskset").ToList();
        if (Environment.IsPrivilegedProcess && Environment.ProcessorCount >= 2 && needs.TrueForAll(Shell.Has))
            return systems;

        Console.Error.WriteLine($"The suite needs root, two cores, and {string.Join(", ", needs)}.");
        return null;
    }

    /// <summary>The makespan that the model of a recorded system predicts for a number of cores.</summary>
    public static double PredictSeconds(Model model, int cores) =>
        new Simulator().Run(OnCores(model.AsTraced, cores)).TotalSeconds;

    public static Design OnCores(Design design, int cores) => design.With(Host.Named("main").Cores, cores);

    private static void WriteNumbers(Scratch files) =>
        Shell.Run(files.Root, "sh", "-c", "seq 1 6000000 > numbers").Succeeded();

    // The project has files of unequal sizes, and a link step that waits for all of them.
    private static void WriteSources(Scratch files)
    {
        var parts = Enumerable.Range(0, 16).ToList();
        foreach (var part in parts)
        {
            var functions = 4 + (part * 7 % 5 * 4);
            var source = Enumerable.Range(0, functions).Select(step => SourceOfFunction(part, step));
            files.Write($"part{part}.c", string.Concat(source));
        }

        var objects = string.Join(' ', parts.Select(part => $"part{part}.o"));
        files.Write("Makefile", $"CFLAGS = -O2 -fPIC\nall.so: {objects}\n\t$(CC) -shared -o $@ $^\n");
    }

    private static string SourceOfFunction(int part, int step)
    {
        var stride = step + 1;
        var divisor = step + 7;
        return $$"""
            long step{{part}}_{{step}}(long *v, int n) {
                long sum = {{step}};
                for (int i = 0; i < n; i++)
                    for (int j = i; j < n; j += {{stride}}) sum += v[i] % (j + 3) > 1 ? v[j] * i : v[j] / {{divisor}};
                return sum;
            }

            """;
    }
}
