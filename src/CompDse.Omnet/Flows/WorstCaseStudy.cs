using CompDse.Omnet;

namespace CompDse;

/// <summary>
/// The program of a project that declares one flow set in code. To compare several designs, use experiments.
/// </summary>
public static class WorstCaseStudy
{
    private static readonly RunOption[] Options = [.. WorstCaseOptions.All, StudyCommandLine.Help];

    /// <summary>Does what <c>compdse wctt</c> does for a file, with the same options.</summary>
    /// <param name="flows">
    /// Declares the network and its flows. It is called here so that its mistakes are reported as errors.
    /// </param>
    /// <param name="args">The command line.</param>
    /// <returns>
    /// The exit code: 0, 1 if a requirement or the comparison with a baseline failed, or 2 for bad input.
    /// </returns>
    public static int Run(Func<FlowSet> flows, string[] args) =>
        Failure.Guard(Console.Error, () => Run(flows, StudyCommandLine.Parse(args, Options)));

    private static int Run(Func<FlowSet> flows, RunOptions options)
    {
        if (options.Has(StudyCommandLine.Help.Name))
        {
            const string Purpose = "Searches for the worst latency of each reception, and bounds it from above.";
            Console.WriteLine(StudyCommandLine.Usage(Purpose, Options));
            return 0;
        }

        var job = new WorstCaseJob(flows(), options) { WriteInetProject = InetReplay.Write };
        return new Runner(options, Console.Out, Console.Error).Run([job]);
    }
}
