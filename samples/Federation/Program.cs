using FederationSample;

// dotnet run -c Release --project samples/Federation -- [the options of a study]
if (args is [])
{
    var federation = Manufacturing.In(Manufacturing.Design);
    foreach (var federate in federation.Federates)
        Console.WriteLine(FormattableString.Invariant($"{federate}: p_SYNC = {federate.SyncProbability:F2}, p_QUIT = 1/{1 / federate.QuitProbability:F0}"));

    Console.WriteLine(
        FormattableString.Invariant($"A message takes {federation.NetworkTime(Manufacturing.Host1, Manufacturing.Host2) / 1.Milliseconds:F2} ms."));
    Console.WriteLine(federation.Predict());
    Console.WriteLine("The paper predicts 850 s and measures 880 s, with demands that are not known. Here each step is one unit of 10 ms.");
    Console.WriteLine();
}

return Study.Run(args);
