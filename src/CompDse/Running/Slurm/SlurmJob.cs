using System.Diagnostics;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>A job that <c>sbatch</c> has taken.</summary>
/// <param name="Id">The job's number.</param>
/// <param name="Cluster">The cluster that the job went to, or null for the local cluster.</param>
internal sealed partial record SlurmJob(string Id, string? Cluster)
{
    public const string NoSlurmRemedy = "Run this on a machine that can submit to Slurm, or use --shard.";

    private static readonly string[] ClusterVariables = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"];

    public static SlurmJob Submit(IEnumerable<string> arguments, string script)
    {
        // With SBATCH_WAIT, sbatch would answer only at the job's end.
        var start = new ProcessStartInfo("sbatch", arguments.Append("--parsable"));
        start.Environment.Remove("SBATCH_WAIT");
        var sbatch = OtherProgram.Run(start, NoSlurmRemedy, script);

        // A site's wrapper may print more than the answer. With --wait, the exit code is that of the job.
        var answer = SbatchAnswer().Matches(sbatch.Output).LastOrDefault();
        if (answer is not null)
        {
            var cluster = answer.Groups["cluster"];
            return new SlurmJob(answer.Groups["id"].Value, cluster.Success ? cluster.Value : null);
        }

        var cause = sbatch.ExitCode == 0 ? "sbatch gave no job's number" : "Slurm refused the job";
        throw new CompDseException(
            ErrorCode.OtherProgram,
            $"{cause}: {sbatch.FailureText}. Give it what it needs with --sbatch."
        );
    }

    /// <summary>
    /// Where a job with these options may go. Each item is a value for <c>--clusters</c>, or null for the local
    /// cluster.
    /// </summary>
    public static List<string?> RequestedClusters(IEnumerable<string> options)
    {
        // The last option wins over earlier options, and over the environment.
        var lastOption = ClustersOption().Matches(string.Join('\n', options)).LastOrDefault();
        if (lastOption is not null)
            return [lastOption.Groups["clusters"].Value];

        var fromEnvironment = ClusterVariables
            .Select(Environment.GetEnvironmentVariable)
            .Where(clusters => !string.IsNullOrEmpty(clusters));
        return [.. fromEnvironment.Distinct().DefaultIfEmpty(null)];
    }

    public override string ToString() => Cluster is null ? Id : $"{Id} on the cluster {Cluster}";

    // With --parsable the answer is "42" or "42;name". Without it, it is "Submitted batch job 42 on cluster name".
    [GeneratedRegex(
        @"^(?:Submitted batch job )?(?<id>[0-9]+)(?:(?:;| on cluster )(?<cluster>\S+))?\s*$",
        RegexOptions.Multiline
    )]
    private static partial Regex SbatchAnswer();

    // The value may be joined to the option, or be the next word.
    [GeneratedRegex(@"^(?:--clusters?[=\s]|-M\s*)(?<clusters>\S+)", RegexOptions.Multiline)]
    private static partial Regex ClustersOption();
}
