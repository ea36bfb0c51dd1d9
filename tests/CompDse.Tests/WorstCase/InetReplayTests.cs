using CompDse.Omnet;
using WorstCaseSample;

namespace CompDse.Tests;

/// <summary>
/// Worst cases against INET. <c>inet-replays.txt</c> has the picoseconds that real INET 4.5 gave for them, so the model
/// is held to those where INET is not installed. Run with COMPDSE_RECORD=1 to write the file again.
/// </summary>
public class InetReplayTests
{
    private static readonly RecordedResults Recorded = RecordedResults.InetReplays;

    [Fact]
    public void The_worst_cases_are_what_INET_gave() => AssertAgree(Replays(), Recorded.Rows);

    [Needs(NeedsAttribute.Inet, "make")]
    public void Real_INET_agrees_under_FIFO_priority_and_shapers()
    {
        using var scratch = new Scratch();
        var replays = Replays();
        var rows = new List<string>();
        foreach (var (name, replay) in replays)
        {
            var latency = InetReplay.Run(replay, scratch["project"]);
            rows.Add($"{name} {latency.TotalPicoseconds}");
        }

        AssertAgree(replays, rows);
        Recorded.RecordIfAsked(rows);
    }

    private static void AssertAgree(List<NamedReplay> replays, IEnumerable<string> rows)
    {
        var inet = rows.Select(row => row.Split(' '))
            .ToDictionary(words => words[0], words => long.Parse(words[1], null));
        Assert.All(replays, named =>
        {
            var latency = named.Replay.Result.Record.Latency;
            var relativeError = Math.Abs(((double)latency / inet[named.Name]) - 1);
            Assert.True(relativeError < 0.0001, $"{named.Name}: {latency}, INET {inet[named.Name]}");
        });
    }

    private static List<NamedReplay> Replays()
    {
        var twoShapers = SampleNetworks.Automotive().WithShaper(3, 5.Percent).WithShaper(2, 8.Percent);
        return
        [
            .. ReplaysOf("fifo", SampleNetworks.All["avionics"](), WorstCaseMethod.Default),
            .. ReplaysOf("priority", SampleNetworks.All["launcher"](), WorstCaseMethod.Default),
            .. ReplaysOf("shaped", SampleNetworks.All["automotive"](), WorstCaseMethod.Default),
            .. ReplaysOf("two-shapers", twoShapers, WorstCaseMethod.Default),
            .. ReplaysOf("long-run", SampleNetworks.All["automotive"](), WorstCaseMethod.LongRun),
        ];
    }

    /// <summary>
    /// The receptions are taken evenly from the network's list, to cover every class and kind of flow.
    /// </summary>
    private static IEnumerable<NamedReplay> ReplaysOf(string scenario, FlowSet flows, WorstCaseMethod method)
    {
        const int Count = 10;
        var cases = flows.FindWorstCases(runs: 600, method: method);
        var last = cases.Receptions.Count - 1;
        var chosen = Enumerable.Range(0, Count).Select(index => cases.Receptions[index * last / (Count - 1)]);
        return Replay
            .Of(cases, chosen)
            .Select(replay => new NamedReplay($"{scenario}/{replay.Result.Reception}", replay));
    }

    private sealed record NamedReplay(string Name, Replay Replay);
}
