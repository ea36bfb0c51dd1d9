using FederationSample;
using static System.FormattableString;

// dotnet run -c Release --project samples/Federation -- [the options of a study]
if (args is [])
{
    var federation = Manufacturing.In(Manufacturing.Design);
    foreach (var federate in federation.Federates)
    {
        Console.WriteLine(
            Invariant(
                $"{federate}: p_SYNC = {federate.SyncProbability:F2}, p_QUIT = 1/{1 / federate.QuitProbability:F0}"
            )
        );
    }

    Console.WriteLine(
        Invariant(
            $"A message takes {federation.NetworkTime(Manufacturing.Host1, Manufacturing.Host2) / 1.Milliseconds:F2} ms."
        )
    );
    Console.WriteLine(
        "The paper assumes the largest lookahead, but does not give it. Here it is so large that no federate waits for the other."
    );
    Console.WriteLine(federation.Predict());
    Console.WriteLine(
        "The paper predicts 850 s and measures 880 s, with demands that are not known. Here each step is one unit of 10 ms."
    );
    Console.WriteLine();

    Console.WriteLine("The verdict depends on the lookahead:");
    Console.WriteLine($"{"lookahead", -22}{"events in even steps", -24}events at random times");
    foreach (var days in new[] { 0, 1, 2, 4, 7, 14, 30, 90 })
    {
        var lookahead = TimeSpan.FromDays(days);
        var limited = federation.WithLookahead(lookahead, Manufacturing.SimulatedTime);
        var label = Invariant($"{days, 2} days ({100 * (lookahead / Manufacturing.SimulatedTime):F2}%)");
        Console.WriteLine($"{label, -22}{Verdict(limited), -24}{Verdict(limited.WithRandomEventTimes())}");
    }

    Console.WriteLine();
}

return Study.Run(args);

static string Verdict(Federation federation)
{
    var prediction = federation.Predict();
    return Invariant(
        $"{prediction.Makespan.TotalSeconds:F1} s, {(prediction.Makespan < prediction.OnOneHost ? "faster" : "not faster")}"
    );
}
