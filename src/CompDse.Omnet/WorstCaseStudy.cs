using CompDse.Omnet;

namespace CompDse;

/// <summary>The program of a project that declares its flows in code.</summary>
public static class WorstCaseStudy
{
    /// <summary>Does what <c>compdse wctt</c> does for a file, with the same options.</summary>
    /// <param name="flows">
    /// Declares the network and its flows. It is called here so that its mistakes are reported as errors.
    /// </param>
    /// <param name="args">The command line.</param>
    /// <returns>The exit code: 0, 1 if a requirement failed, or 2 for bad input.</returns>
    public static int Run(Func<FlowSet> flows, string[] args) => Failure.Guard(Console.Error, () =>
        {
            RunOption[] known = [.. WorstCaseRunner.Options, RunOptions.Help];
            var options = RunOptions.Parse(args, known);
            if (!options.Has(RunOptions.Help.Name))
                return new WorstCaseRunner(options, Console.Out, Console.Error).Run(flows(), InetReplay.Write);

            Console.WriteLine(
                RunOptions.Usage("Searches for the worst latency of each reception, and bounds it from above.", known)
            );
            return 0;
        });
}
