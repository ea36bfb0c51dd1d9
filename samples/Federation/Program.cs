using FederationSample;
using static System.FormattableString;

// Usage: dotnet run -c Release --project samples/Federation -- [the options of a study]
if (args.Length == 0)
{
    var federation = Manufacturing.In(Manufacturing.Design);
    CompareWithPaper(federation);
    Console.WriteLine();
    CompareLookaheads(federation);
    Console.WriteLine();
}

return Study.Run(args);

static void CompareWithPaper(Federation federation)
{
    foreach (var federate in federation.Federates)
    {
        var sync = Invariant($"{federate.SyncProbability:F2}");
        var quit = Invariant($"1/{1 / federate.QuitProbability:F0}");
        Console.WriteLine($"{federate}: p_SYNC = {sync}, p_QUIT = {quit}");
    }

    var messageTime = federation.NetworkTime(Manufacturing.Host1, Manufacturing.Host2);
    Console.WriteLine(Invariant($"A message takes {messageTime / 1.Milliseconds:F2} ms."));
    Console.WriteLine(
        "The paper assumes the largest lookahead, but does not give it. "
            + "Here it is so large that no federate waits for the other."
    );
    Console.WriteLine(federation.Predict());
    Console.WriteLine(
        "The paper predicts 850 s and measures 880 s, with demands that are not known. "
            + "Here each step is one unit of 10 ms."
    );
}

static void CompareLookaheads(Federation federation)
{
    Console.WriteLine("The verdict depends on the lookahead:");
    WriteRow("lookahead", "events in even steps", "events at random times");

    int[] lookaheadsInDays = [0, 1, 2, 4, 7, 14, 30, 90];
    foreach (var days in lookaheadsInDays)
    {
        var lookahead = TimeSpan.FromDays(days);
        var percent = 100 * (lookahead / Manufacturing.SimulatedTime);
        var paddedDays = Invariant($"{days}").PadLeft(2);
        var label = Invariant($"{paddedDays} days ({percent:F2}%)");

        var withEvenSteps = federation.WithLookahead(lookahead, Manufacturing.SimulatedTime);
        var withRandomTimes = withEvenSteps.WithRandomEventTimes();
        WriteRow(label, PredictVerdict(withEvenSteps), PredictVerdict(withRandomTimes));
    }
}

static void WriteRow(string lookahead, string evenSteps, string randomTimes)
{
    const int LookaheadWidth = 22;
    const int EvenStepsWidth = 24;
    Console.WriteLine(lookahead.PadRight(LookaheadWidth) + evenSteps.PadRight(EvenStepsWidth) + randomTimes);
}

static string PredictVerdict(Federation federation)
{
    var prediction = federation.Predict();
    var verdict = prediction.Makespan < prediction.OnOneHost ? "faster" : "not faster";
    return Invariant($"{prediction.Makespan.TotalSeconds:F1} s, {verdict}");
}
