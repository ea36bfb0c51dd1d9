using System.ComponentModel;
using System.Diagnostics;

namespace CompDse;

/// <summary>What another program printed, and how it ended.</summary>
internal sealed record OtherProgram(int ExitCode, string Output, string Errors)
{
    /// <summary>Its last words, which usually say why it failed.</summary>
    public string Complaint => LastLines(Errors.Trim() == "" ? Output : Errors);

    /// <summary>Runs it without a shell, and waits.</summary>
    /// <param name="start">The program and its arguments.</param>
    /// <param name="remedy">What to do if it is not installed.</param>
    /// <param name="input">Its standard input.</param>
    public static OtherProgram Run(ProcessStartInfo start, string remedy, string input = "")
    {
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        try
        {
            using var process = System.Diagnostics.Process.Start(start)!;
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            Feed(process.StandardInput, input);
            process.WaitForExit();
            return new(process.ExitCode, output.Result, errors.Result);
        }
        catch (Win32Exception)
        {
            throw new CompDseException(ErrorCode.OtherProgram, $"'{start.FileName}' could not be started. {remedy}");
        }
    }

    /// <summary>Builds and runs a generated OMNeT++ or INET project.</summary>
    public static void MakeRun(string folder, int jobs)
    {
        var make = Run(
            new("make", [$"-j{jobs}", "run"]) { WorkingDirectory = folder },
            "Install OMNeT++ 6, and source its setenv."
        );
        if (make.ExitCode != 0)
        {
            throw new CompDseException(
                ErrorCode.OtherProgram,
                $"'make run' failed: {make.Complaint}. Run it here to see all that it says.",
                new(folder)
            );
        }
    }

    public static string LastLines(string text) =>
        string.Join(
                " / ",
                text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).TakeLast(3)
            )
            .TrimEnd('.');

    private static void Feed(StreamWriter pipe, string input)
    {
        try
        {
            pipe.Write(input);
            pipe.Close();
        }
        catch (IOException)
        {
            // It has ended without reading, and its exit code says why.
        }
    }
}
