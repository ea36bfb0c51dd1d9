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
        var rows = replays.ConvertAll(each =>
            $"{each.Name} {InetReplay.Run(each.Replay, scratch["project"]).TotalPicoseconds}"
        );
        AssertAgree(replays, rows);
        Recorded.RecordIfAsked(rows);
    }

    private static void AssertAgree(List<(string Name, Replay Replay)> replays, IEnumerable<string> rows)
    {
        var inet = rows.Select(row => row.Split(' '))
            .ToDictionary(words => words[0], words => long.Parse(words[1], null));
        Assert.All(replays, each =>
            Assert.True(
                Math.Abs(((double)each.Replay.Result.Record.Latency / inet[each.Name]) - 1) < 0.0001,
                $"{each.Name}: {each.Replay.Result.Record.Latency}, INET {inet[each.Name]}"
            )
        );
    }

    // Of each network, receptions from all over its list, which has every class and kind of flow.
    private static List<(string Name, Replay Replay)> Replays()
    {
        (string Name, FlowSet Flows, WorstCaseMethod Method)[] scenarios =
        [
            ("fifo", SampleNetworks.All["avionics"](), WorstCaseMethod.Default),
            ("priority", SampleNetworks.All["launcher"](), WorstCaseMethod.Default),
            ("shaped", SampleNetworks.All["automotive"](), WorstCaseMethod.Default),
            (
                "two-shapers",
                SampleNetworks.Automotive().WithShaper(3, 5.Percent).WithShaper(2, 8.Percent),
                WorstCaseMethod.Default
            ),
            ("long-run", SampleNetworks.All["automotive"](), WorstCaseMethod.LongRun),
        ];
        return
        [
            .. scenarios.SelectMany(scenario =>
            {
                var cases = scenario.Flows.FindWorstCases(runs: 600, method: scenario.Method);
                var chosen = Enumerable
                    .Range(0, 10)
                    .Select(at => cases.Receptions[at * (cases.Receptions.Count - 1) / 9]);
                return Replay
                    .Of(cases, chosen)
                    .Select(replay => ($"{scenario.Name}/{replay.Result.Reception}", replay));
            }),
        ];
    }
}
