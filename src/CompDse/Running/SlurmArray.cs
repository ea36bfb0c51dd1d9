using System.Globalization;
using CompDse.Experiments;
using CompDse.Reporting;
using CompDse.Storage;

namespace CompDse.Running;

/// <summary>
/// Runs this program's command line as a Slurm job array, with one task for each shard. All that it knows is in the checkpoints
/// and in the job's name, so the same command picks up a job that is still running, and a retried task resumes.
/// </summary>
internal sealed class SlurmArray(RunOptions options, IReadOnlyList<IJob> jobs, CheckpointFolder folder, Action<string> say)
{
    private const int Attempts = 3;
    private const int MostSilentPolls = 10;
    private const string Remedy = "Run this on a machine that can submit to Slurm, or use --shard.";

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    private readonly int _count = options.Slurm!.Value;
    private readonly string _folder = Path.GetFullPath(folder.Path);

    public IEnumerable<string> Logs => Shard.All(_count).Select(LogOf);

    private string JobName =>
        field ??= "compdse-" + Identifier.Digest(string.Join('\n', [_folder, $"{_count}", .. jobs.Select(each => each.FileName + each.Fingerprint)]));

    public void Run()
    {
        Directory.CreateDirectory(_folder);
        Wait(polls: 1);
        for (var attempt = 1; Unfinished() is [var first, ..] open; attempt++)
        {
            if (attempt > Attempts)
            {
                var log = File.Exists(LogOf(first)) ? OtherProgram.LastLines(File.ReadAllText(LogOf(first))) : "";
                throw new CompDseException(
                    ErrorCode.OtherProgram,
                    $"{Wording.Count(open.Count, "shard")} failed {Attempts} times. The log of {first} {(log == "" ? "is empty" : $"ends: {log}")}. "
                    + "Check that the nodes see the program, the model and this folder. The same command goes on from here.",
                    new(LogOf(first)));
            }

            var job = Submit(open);
            say($"{(attempt == 1 ? "Submitted" : "Retrying")} {Wording.Count(open.Count, "shard")} as Slurm job {job}. "
                + "It goes on if you stop this; the same command waits again.");
            Wait(MostSilentPolls);
        }
    }

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private string LogOf(Shard shard) => Path.Combine(_folder, $"{JobName}.{shard.Number}.log");

    private List<Shard> Unfinished() =>
        [.. Shard.All(_count).Where(shard => !jobs.All(each => CheckpointFolder.IsFinished(folder.PathOf(each, shard))))];

    private string Script()
    {
        var program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        string[] command = [program, .. assembly, .. options.Arguments, .. options.Checkpoint is null ? ["--checkpoint", _folder] : Array.Empty<string>()];

        // Array indices count from 0, as sites limit the largest.
        return $"#!/bin/sh\nshard=$((SLURM_ARRAY_TASK_ID + 1))\nexec >>{Quoted(Path.Combine(_folder, JobName))}.$shard.log 2>&1\n"
            + $"exec {string.Join(' ', command.Select(Quoted))} --shard $shard/{_count}\n";
    }

    private string Submit(List<Shard> shards)
    {
        var indices = shards.Count == _count ? $"0-{_count - 1}" : string.Join(',', shards.Select(shard => shard.Number - 1));
        string[] cores = options.Jobs is { } jobs ? [$"--cpus-per-task={jobs.ToString(CultureInfo.InvariantCulture)}"] : [];
        var sbatch = OtherProgram.Run(
            new("sbatch", ["--output=/dev/null", .. cores, .. options.Sbatch, "--parsable", $"--job-name={JobName}", $"--array={indices}"]), Remedy, Script());
        return sbatch.ExitCode == 0
            ? sbatch.Output.Trim().Split(';')[0]
            : throw new CompDseException(ErrorCode.OtherProgram, $"Slurm refused the job: {sbatch.Complaint}. Give it what it needs with --sbatch.");
    }

    // A busy controller now and then fails to answer, which says nothing of the job.
    private void Wait(int polls)
    {
        var (pause, silent, said) = (TimeSpan.FromSeconds(0.5), 0, "");
        for (; ; Thread.Sleep(pause), pause = pause * 1.2 < LongestPause ? pause * 1.2 : LongestPause)
        {
            var squeue = OtherProgram.Run(new("squeue", ["--me", "--all", "--noheader", "--array", $"--name={JobName}", "--format=%T"]), Remedy);
            if ((silent = squeue.ExitCode == 0 ? 0 : silent + 1) == polls)
                throw new CompDseException(ErrorCode.OtherProgram, $"Slurm does not answer: {squeue.Complaint}. Run the same command when it does.");

            var states = squeue.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (silent == 0 && states is [])
                return;

            var now = string.Join(
                ", ", states.Order(StringComparer.Ordinal).CountBy(state => state).Select(state => $"{state.Value} {state.Key.ToLowerInvariant()}"));
            if (silent == 0 && said != (said = now))
                say($"Slurm: {_count - states.Length} of {Wording.Count(_count, "shard")} ended, {now}");
        }
    }
}
