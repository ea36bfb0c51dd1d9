using CompDse.Tests;

namespace CompDse.Accuracy;

/// <summary>
/// Programs that know nothing of CompDse, as a line of shell that can be run again and again in a folder.
/// </summary>
internal sealed record UnmodifiedSystem(string Name, string[] Needs, Action<Scratch> Prepare, string Command)
{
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
        new(
            "redis",
            ["redis-server", "redis-benchmark"],
            _ => { },
            """
            redis-server --bind 127.0.0.1 --port 16379 --save '' > /dev/null &
            sleep 0.1
            redis-benchmark -p 16379 -t set,get -n 20000 -q > /dev/null
            redis-cli -p 16379 shutdown nosave
            wait
            """
        ),
    ];

    /// <returns>
    /// The systems of these names, or all if there is no name. Null, after a message, if this machine cannot record
    /// them.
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

    private static void WriteNumbers(Scratch files) =>
        Shell.Run(files.Root, "sh", "-c", "seq 1 6000000 > numbers").Succeeded();

    // Files of unequal sizes, and a link step that waits for all.
    private static void WriteSources(Scratch files)
    {
        var parts = Enumerable.Range(0, 16).ToList();
        foreach (var part in parts)
        {
            files.Write(
                $"part{part}.c",
                string.Concat(
                    Enumerable
                        .Range(0, 4 + (part * 7 % 5 * 4))
                        .Select(step =>
                            $$"""
                                long step{{part}}_{{step}}(long *v, int n) {
                                    long sum = {{step}};
                                    for (int i = 0; i < n; i++) for (int j = i; j < n; j += {{step
                                    + 1}}) sum += v[i] % (j + 3) > 1 ? v[j] * i : v[j] / {{step + 7}};
                                    return sum;
                                }

                                """
                        )
                )
            );
        }

        files.Write(
            "Makefile",
            $"CFLAGS = -O2 -fPIC\nall.so: {string.Join(' ', parts.Select(part => $"part{part}.o"))}\n\t$(CC) -shared -o $@ $^\n"
        );
    }
}
