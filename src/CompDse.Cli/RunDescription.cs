using System.Text.Json;

namespace CompDse.Cli;

/// <summary>What <c>inspect</c> says about the runs of a mode that has several. It reads the events of each.</summary>
internal static class RunDescription
{
    public static IEnumerable<string> Tables(Model model, ModeEntry mode)
    {
        var runs = RunsOf(model, mode);
        if (runs.Count == 0)
            yield break;

        yield return new TextTable()
            .Counts("run", runs.Select(run => (long)run.Number))
            .Durations("traced for", runs.ConvertAll(run => run.Traced))
            .Counts("processes", runs.Select(run => (long)run.Processes))
            .Counts("cycles", runs.Select(run => run.Cycles))
            .Text(
                "notes",
                runs.Select(run => run.Number == mode.Run ? "typical: the tables below are of this run" : "")
            )
            .ToString();
    }

    public static void Write(Utf8JsonWriter json, Model model, ModeEntry mode)
    {
        var runs = RunsOf(model, mode);
        if (runs.Count == 0)
            return;

        json.WriteObjects("runs", runs, run =>
        {
            json.WriteNumber("run", run.Number);
            json.WriteBoolean("typical", run.Number == mode.Run);
            json.WriteQuantity("traced", run.Traced);
            json.WriteNumber("processes", run.Processes);
            json.WriteNumber("cycles", run.Cycles);
        });
    }

    private static List<Run> RunsOf(Model model, ModeEntry mode)
    {
        var typical = model.AsTraced.In(Mode.Named(mode.Name));
        var others = OtherRun.Of(typical, furtherModes: []);
        if (others.Count == 0)
            return [];

        var runs = others
            .Select(run => Describe(run.Number, run.AsTraced.In(typical.Mode)))
            .Append(Describe(mode.Run, typical));
        return [.. runs.OrderBy(run => run.Number)];
    }

    private static Run Describe(int number, Design run)
    {
        var outline = run.Workload.Trace!.Outline;
        var processes = run.Events.ByProcess.Count(events => events is not null);
        return new(
            number,
            new(outline.Modes[run.ModeIndex].Duration),
            processes,
            (long)outline.CyclesIn(run.Mode.Name)
        );
    }

    private sealed record Run(int Number, Duration Traced, int Processes, long Cycles);
}
