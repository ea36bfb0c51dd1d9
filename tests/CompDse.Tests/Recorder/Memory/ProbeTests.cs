using CompDse.Recorder;
using CompDse.Traces.Following;

namespace CompDse.Tests;

/// <summary>The probes on the C library: their places, their budget, and real programs under them.</summary>
public sealed class ProbeTests : IDisposable
{
    private const string Entries = "/sys/kernel/tracing/uprobe_events";

    private readonly RecordingFolder _folder = new();

    private IEnumerable<string> Warnings =>
        _folder.Warnings.Where(warning => warning.StartsWith("CDSE4009", StringComparison.Ordinal));

    public void Dispose() => _folder.Dispose();

    // The first three are the starts of glibc 2.36's lock, unlock and sem_post, as objdump shows them.
    [Theory]
    [InlineData("8B4710 89C2 81E27F010000 83E07C 0F85AC000000", 14, true)]
    [InlineData("BE01000000 E9F6FEFFFF", 5, true)]
    [InlineData("8B7708 488B07 3DFFFFFF7F 7433", 0, false)]
    [InlineData("F30F1EFA 4157", 4, true)]
    [InlineData("89C2 4889F7 53", 0, false)]
    public void A_probe_passes_only_instructions_that_keep_the_argument(string code, int offset, bool isEmulated)
    {
        var bytes = Convert.FromHexString(code.Replace(" ", "", StringComparison.Ordinal));

        var place = ProbePlace.In(SyncOperation.Lock, entry: 1000, bytes);

        Assert.Equal(new(SyncOperation.Lock, 1000 + offset, isEmulated), place);
    }

    // Of a running time of 1 s, the probes may have 10 ms and what the trace points leave of 40 ms, or else 5 ms.
    [Theory]
    [InlineData(39, 10, false)]
    [InlineData(41, 10, true)]
    [InlineData(14, 100, false)]
    [InlineData(16, 100, true)]
    public void The_probes_have_what_the_trace_points_leave(double probes, double tracePoints, bool isSpent) =>
        Assert.Equal(isSpent, ProbeBudget.IsSpent(probes * 1e6, tracePoints * 1e6, runningTime: 1e9));

    [Needs("root", "cc", Entries)]
    public void Recorded_workers_become_one_pool()
    {
        var model = Record("pool");

        Assert.Equal(4, Assert.Single(model.Outline.Processes, process => process.Name == "sharing/worker").Workers);
        Assert.Empty(Warnings);
    }

    [NeedsTheory("root", "cc", Entries)]
    [InlineData("queue")]
    [InlineData("semaphore")]
    public void Each_recorded_item_becomes_a_message(string kind)
    {
        Record(kind);

        Assert.Equal(40, _folder.Records("receive").Count(row => row.Function == "queue item"));
        Assert.Empty(Warnings);
    }

    [NeedsTheory("root", "cc", Entries)]
    [InlineData("atomic", "no lock showed a queue")]
    [InlineData("often", "cost too much")]
    public void Threads_that_the_probes_cannot_explain_are_in_doubt(string kind, string reason)
    {
        var model = Record(kind);

        Assert.Contains(Warnings, warning => warning.Contains(reason, StringComparison.Ordinal));
        Assert.Contains(model.Outline.Processes, process => process.MayShareUnseen);
    }

    // The command is a child of the recorder, and so is the shell that has the entry's name among its arguments.
    [Needs("root", "pgrep", Entries)]
    public void A_killed_recorder_leaves_no_entry_in_tracefs()
    {
        const string Script = $"""
            compdse record -o traces -- sh -c 'pgrep -a -P $PPID | grep -o "compdse/sync_[0-9a-f_]*" > entry
                grep -c -F -f entry {Entries} > before; kill -9 $PPID'
            for second in $(seq 20); do grep -q -F -f entry {Entries} || exit 0; sleep 0.5; done; exit 1
            """;

        _folder.Run(Script).Succeeded();

        Assert.True(int.Parse(File.ReadAllText(_folder.Files["before"]), null) > 0);
    }

    private Model Record(string kind)
    {
        var source = Repository.At("tests/CompDse.Tests/Recorder/Memory/sharing.c");
        Shell.Run(_folder.Files.Root, "cc", "-O1", "-pthread", source, "-o", "sharing").Succeeded();
        return _folder.Record($"./sharing {kind}");
    }
}
