using System.Diagnostics;

namespace CompDse.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public string All => Output + Errors;

    public Outcome Succeeded() => ExitCode == 0 ? this : throw new InvalidOperationException($"Exit code {ExitCode}:\n{All}");
}

internal static class Shell
{
    public static bool Has(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program)));

    public static Outcome Run(string folder, string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        using var process = System.Diagnostics.Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{program} did not finish.");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }
}
