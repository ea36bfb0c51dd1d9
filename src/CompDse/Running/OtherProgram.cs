using System.ComponentModel;
using System.Diagnostics;

namespace CompDse;

/// <summary>Runs another program, and holds its exit code and what it printed.</summary>
internal sealed record OtherProgram(int ExitCode, string Output, string Errors)
{
    private const int QuotedLines = 3;

    /// <summary>The last lines that the program printed, which usually say why it failed.</summary>
    public string FailureText => LastLines(string.IsNullOrWhiteSpace(Errors) ? Output : Errors);

    /// <summary>Runs a program without a shell, and waits for its end.</summary>
    /// <param name="start">The program and its arguments.</param>
    /// <param name="remedy">What the user should do if the program is not installed.</param>
    /// <param name="input">The program's standard input.</param>
    /// <param name="outputTo">Takes the standard output, if that may be too long to hold.</param>
    public static OtherProgram Run(ProcessStartInfo start, string remedy, string input = "", Stream? outputTo = null)
    {
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        try
        {
            using var process = System.Diagnostics.Process.Start(start)!;
            var output = ReadOutput(process.StandardOutput, outputTo);
            var errors = process.StandardError.ReadToEndAsync();
            WriteAndClose(process.StandardInput, input);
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
        var start = new ProcessStartInfo("make", [$"-j{jobs}", "run"]) { WorkingDirectory = folder };
        var make = Run(start, remedy: "Install OMNeT++ 6, and source its setenv.");
        if (make.ExitCode != 0)
        {
            throw new CompDseException(
                ErrorCode.OtherProgram,
                $"'make run' failed: {make.FailureText}. Run it here to see all that it says.",
                new Location(folder)
            );
        }
    }

    /// <summary>Joins a text's last lines into one line without a final full stop, for quoting in an error.</summary>
    public static string LastLines(string text)
    {
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return string.Join(" / ", lines.TakeLast(QuotedLines)).TrimEnd('.');
    }

    private static async Task<string> ReadOutput(StreamReader pipe, Stream? outputTo)
    {
        if (outputTo is null)
            return await pipe.ReadToEndAsync().ConfigureAwait(false);

        await pipe.BaseStream.CopyToAsync(outputTo).ConfigureAwait(false);
        return "";
    }

    private static void WriteAndClose(StreamWriter pipe, string input)
    {
        try
        {
            pipe.Write(input);
            pipe.Close();
        }
        catch (IOException)
        {
            // The program has ended without reading, and its exit code says why.
        }
    }
}
