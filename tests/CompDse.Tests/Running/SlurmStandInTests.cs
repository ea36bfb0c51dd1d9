namespace CompDse.Tests;

/// <summary>
/// Tests the cases that a real Slurm with one node cannot show. The stand-ins follow sbatch(1) and squeue(1): a job
/// stays pending for two polls of its own cluster, and its tasks run during the third.
/// </summary>
public sealed class SlurmStandInTests : IDisposable
{
    private const string Sbatch = """
        #!/bin/sh
        cluster=${SITE_CLUSTER:-}
        for option; do
            case $option in --clusters=*) cluster=${option#*=};; esac
        done
        cat >job.sh
        echo "${cluster:-local}" | tee -a submitted >queued
        echo "Welcome to the cluster."
        echo "101${cluster:+;$cluster}"
        """;

    private const string Squeue = """
        #!/bin/sh
        cluster=local states=${SQUEUE_STATES:-PENDING}
        for option; do
            case $option in --clusters=*) cluster=${option#*=}; echo "CLUSTER: $cluster";; --states=*) states=${option#*=};; esac
        done
        if [ "$states" = all ]; then
            echo "0 ${ENDED:-COMPLETED}"
            [ -d hidden ] && (sleep 1; mv hidden/* saved) >/dev/null 2>&1 &
            exit 0
        fi
        grep -qsx "$cluster" queued && [ "$states" = PENDING ] && [ -z "$SQUEUE_PARTITION" ] || exit 0
        [ -e down ] && kill -s KILL $PPID && exit 0
        echo >>polls
        [ "$(wc -l <polls)" -le 2 ] && echo PENDING && exit 0
        rm queued
        [ -z "$ENDED" ] && SLURM_ARRAY_TASK_ID=0 sh job.sh
        [ -n "$LATE" ] && mkdir hidden && mv saved/*.checkpoint hidden
        exit 0
        """;

    private static readonly string[] Sweep =
    [
        "simulate",
        Repository.At("tests/released/0.1.0/Line.model"),
        "--cores",
        "main=1,2",
    ];

    private readonly Scratch _files = new();

    public SlurmStandInTests()
    {
        foreach (var program in new[] { _files.Write("bin/sbatch", Sbatch), _files.Write("bin/squeue", Squeue) })
        {
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    public void Dispose() => _files.Dispose();

    [Needs("sh")]
    public void A_job_is_awaited_on_the_cluster_that_an_option_names() =>
        AssertOneJob("other", Run([], "--sbatch=--clusters=other"));

    [Needs("sh")]
    public void The_variables_of_squeue_hide_no_task() =>
        AssertOneJob("local", Run(new() { ["SQUEUE_STATES"] = "RUNNING", ["SQUEUE_PARTITION"] = "long" }));

    [Needs("sh")]
    public void A_checkpoint_that_appears_late_is_awaited() => AssertOneJob("local", Run(new() { ["LATE"] = "yes" }));

    [Needs("sh")]
    public void The_same_command_picks_up_a_job_on_a_cluster_that_only_the_answer_named()
    {
        var environment = new Dictionary<string, string> { ["SITE_CLUSTER"] = "other" };
        _files.Write("down", "");
        Assert.NotEqual(0, Run(environment).ExitCode);
        File.Delete(_files["down"]);

        AssertOneJob("other", Run(environment));
    }

    [Needs("sh")]
    public void A_task_that_has_failed_is_retried_without_waiting_for_its_checkpoint()
    {
        var outcome = Run(new() { ["ENDED"] = "FAILED" });
        Assert.Contains("1 shard failed 3 times", outcome.Errors);
        Assert.DoesNotContain("Waiting", outcome.Errors);
    }

    [Theory]
    [InlineData("a,b", "--time=5", "--clusters=a,b")]
    [InlineData("a", "--clusters", "a")]
    [InlineData("a", "-M", "a")]
    [InlineData("b", "-Ma", "-Mb", "--cluster-constraint=c")]
    public void The_last_option_for_clusters_counts_in_any_form(string clusters, params string[] options) =>
        Assert.Equal([clusters], SlurmJob.RequestedClusters(options));

    private void AssertOneJob(string cluster, Outcome outcome)
    {
        Assert.Equal(RunTool(Sweep).Output, outcome.Succeeded().Output);
        Assert.Equal([cluster], File.ReadAllLines(_files["submitted"]));
    }

    private Outcome Run(Dictionary<string, string> variables, params string[] options)
    {
        var environment = new Dictionary<string, string>(variables)
        {
            ["PATH"] = $"{_files["bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
        };
        string[] arguments = [Repository.Tool, .. Sweep, "--slurm", "1", "--checkpoint", "saved", .. options];
        return Shell.Run(_files.Root, environment, "dotnet", arguments);
    }
}
