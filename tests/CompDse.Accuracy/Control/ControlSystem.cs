using System.Globalization;
using CompDse.Tests;

namespace CompDse.Accuracy;

/// <summary>A figure of a control system, which a rerun shows and a model predicts.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Tolerance">The share by which the prediction may be off.</param>
/// <param name="MeasureIn">Finds its measure in the recorded design.</param>
internal sealed record ControlFigure(string Name, double Tolerance, Func<Design, Measure<Duration>> MeasureIn)
{
    /// <summary>Whether the tolerance holds only for the designs in which the system keeps up with its input.</summary>
    public bool NeedsAllInput { get; init; }
}

/// <summary>Periodic programs that know nothing of CompDse.</summary>
/// <param name="Name">The system's name.</param>
/// <param name="Prepare">
/// A line of shell that builds the programs, with the folder of their sources as <c>$0</c>.
/// </param>
/// <param name="Service">A line of shell for what runs beside the system and is not recorded.</param>
/// <param name="Command">A line of shell that runs the system, with the percentage of some work as <c>$0</c>.</param>
/// <param name="Scaled">The threads whose work that percentage scales.</param>
/// <param name="MoreWork">The percentage in the designs with more work.</param>
/// <param name="Figures">What the command prints on its last line, in seconds and in this order.</param>
internal sealed record ControlSystem(
    string Name,
    string Prepare,
    string Service,
    string Command,
    string[] Scaled,
    int MoreWork,
    ControlFigure[] Figures
)
{
    private const string RtAppTasks = """
        {"tasks": {
           "fast":   {"priority": 30, "run": $((10 * $0)), "timer": {"ref": "unique", "period": 5000,  "mode": "absolute"}},
           "medium": {"priority": 20, "run": $((30 * $0)), "timer": {"ref": "unique", "period": 14000, "mode": "absolute"}},
           "slow":   {"priority": 10, "run": $((70 * $0)), "timer": {"ref": "unique", "period": 33000, "mode": "absolute"}}},
         "global": {"duration": 2, "default_policy": "SCHED_FIFO", "calibration": 20, "lock_pages": false, "log_size": 2}}
        """;

    private static readonly string[] RtAppThreads = ["fast", "medium", "slow"];

    private static readonly ControlFigure[] ChainFigures =
    [
        new("period", 0.01, design => RealTimeTask.Named(LongestChain(design).Members[^1]).Interval.Mean),
        new("data age", 0.15, design => new Chain(LongestChain(design)).DataAge.Mean) { NeedsAllInput = true },
    ];

    public static ControlSystem[] All { get; } =
    [
        new(
            "robot",
            Prepare: """c++ -O1 "$0/robot.cpp" -o robot $(pkg-config --cflags --libs roscpp std_msgs)""",
            Service: "rosmaster --core",
            Command: "./robot camera & ./robot detector $0 & ./robot planner; wait",
            Scaled: ["robot-2"],
            MoreWork: 300,
            ChainFigures
        )
        {
            DropsWithMoreWork = true,
        },
        new(
            "conveyor",
            Prepare: """
            cc -O1 "$0/conveyor.c" -o conveyor -lmosquitto
            printf 'listener 11883 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nuser root\n' > broker.conf
            """,
            Service: "true",
            Command: """
            mosquitto -c broker.conf 2> /dev/null & broker=$!
            sleep 0.1
            ./conveyor filter $0 & ./conveyor sensor & ./conveyor controller
            kill $broker; wait
            """,
            Scaled: ["filter"],
            MoreWork: 200,
            ChainFigures
        ),
        new(
            "rt-app",
            Prepare: "command -v rt-app",
            Service: "true",
            Command: $"cat > tasks.json <<END\n{RtAppTasks}\nEND\nexec rt-app tasks.json 2> /dev/null",
            Scaled: [.. RtAppThreads.Select(thread => $"rt-app/{thread}")],
            MoreWork: 120,
            [.. RtAppThreads.Select(ResponseOf)]
        )
        {
            ReadLogs = folder =>
                RtAppThreads.Select((thread, index) => MeanResponse($"{folder}/rt-app-{thread}-{index}.log")),
        },
    ];

    public bool DropsWithMoreWork { get; init; }

    /// <summary>Reads the figures from the files in a folder, for a system that does not print them.</summary>
    public Func<string, IEnumerable<double>>? ReadLogs { get; init; }

    /// <summary>Runs the system in a network namespace of its own.</summary>
    /// <param name="folder">The folder that has the programs.</param>
    /// <param name="cores">The number of cores.</param>
    /// <param name="work">The percentage of the scaled work.</param>
    /// <param name="recorder">The words of a command that starts the system, if it is to be recorded.</param>
    /// <returns>The seconds of the whole run, and then the figures.</returns>
    public List<double> Run(string folder, int cores, int work, params string[] recorder)
    {
        const string Script = """
            ip link set lo up
            export ROS_MASTER_URI=http://127.0.0.1:11311 ROS_IP=127.0.0.1 ROS_HOME="$PWD/ros"
            sh -c "exec $0" > /dev/null 2>&1 & service=$!
            [ "$0" = true ] || sleep 0.8
            start=$(date +%s%N)
            "$@" || exit
            echo $(($(date +%s%N) - start))
            kill $service 2> /dev/null || true
            """;
        string[] command = [.. recorder, "taskset", "-c", $"0-{cores - 1}", "sh", "-c", Command, $"{work}"];
        var output = Shell
            .Run(folder, "unshare", ["--net", "bash", "-c", Script, Service, .. command])
            .Succeeded()
            .Output;

        var lines = output.Trim().Split('\n');
        var figures = ReadLogs?.Invoke(folder) ?? lines[^2].Split(' ').Select(Number);
        return [Number(lines[^1]) / 1e9, .. figures];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static ChainSpec LongestChain(Design design) => design.Chains.MaxBy(chain => chain.Members.Length)!;

    private static ControlFigure ResponseOf(string thread) =>
        new($"response of {thread}", 0.05, _ => RealTimeTask.Named($"rt-app/{thread}-timer").ResponseTime.Mean);

    /// <summary>
    /// A row of the log has a job's period and its slack, in microseconds. The first job has no release.
    /// </summary>
    private static double MeanResponse(string log)
    {
        const int SlackColumn = 7;
        const int PeriodColumn = 9;
        var rows = File.ReadLines(log).Where(line => !line.StartsWith('#')).Skip(1);
        var jobs = rows.Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Number).ToList());
        return jobs.Where(job => job[PeriodColumn] > 0).Average(job => job[PeriodColumn] - job[SlackColumn]) / 1e6;
    }
}
