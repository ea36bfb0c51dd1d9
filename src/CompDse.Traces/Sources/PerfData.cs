using System.Diagnostics;
using System.Text.RegularExpressions;
using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>Reads a binary recording of perf, which the installed <c>perf</c> converts in a temporary folder.</summary>
internal static partial class PerfData
{
    private const string NoPerfRemedy =
        "Install perf, or convert the recording where it was made with 'perf script --ns -F +pid -i FILE > perf.txt'.";

    public static void Read(KernelLog log, ReadContext context)
    {
        var recording = new Location(log.Path);
        var scratch = Directory.CreateTempSubdirectory("compdse-perf-");
        var findings = new Findings();
        try
        {
            var perf = Convert(log, scratch.FullName, new(findings, ReadProgress.Silent));
            if (LossReport().Match(perf.Errors) is { Success: true } loss)
            {
                context.Findings.Add(
                    ErrorCode.LostEvents,
                    recording,
                    $"perf says that it {loss.Value}",
                    "Record with a larger -m."
                );
            }
        }
        catch (CompDseException error)
        {
            throw new CompDseException(error.Problem.Code, error.Problem.Message, recording);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        foreach (var warning in findings.Warnings)
            context.Findings.AddVerbatim(warning with { Location = recording });
    }

    // Only CTF keeps the flags that tell a wake-up in an interrupt, but not every perf is built to write it.
    // perf distrusts a recording that belongs to another user, and --force would take that decision from the user.
    private static OtherProgram Convert(KernelLog log, string scratch, ReadContext context)
    {
        var input = Path.GetFullPath(log.Path);
        var trace = Path.Combine(scratch, "ctf");
        var perf = OtherProgram.Run(new("perf", ["data", "convert", "--to-ctf", trace, "-i", input]), NoPerfRemedy);
        if (perf.ExitCode == 0 && Directory.Exists(trace))
        {
            new CtfKernelEvents(log).Read(CtfTrace.Below(trace), context);
            return perf;
        }

        var text = Path.Combine(scratch, "perf.txt");
        var script = new ProcessStartInfo("perf", ["script", "--ns", "-F", "+pid", "-i", input]);
        using (var output = File.Create(text))
            perf = OtherProgram.Run(script, NoPerfRemedy, outputTo: output);
        if (perf.ExitCode != 0)
        {
            throw new CompDseException(
                ErrorCode.OtherProgram,
                $"perf cannot read this recording: {perf.FailureText}. It must be readable, whole and not packed, "
                    + "and belong to you or to root; copy it if you trust its owner. "
                    + "Or convert it where it was made with 'perf script --ns -F +pid -i FILE > perf.txt'."
            );
        }

        new KernelEventText(log).Read(text, new(Encoding: null, Columns: [], context));
        return perf;
    }

    /// <summary>As in "Processed 9 events and lost 2 chunks!" or "Processed 9 samples and lost 5.00%!".</summary>
    [GeneratedRegex(@"lost [0-9.]+(?: chunks|%)")]
    private static partial Regex LossReport();
}
