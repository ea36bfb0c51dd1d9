using System.Diagnostics;

namespace CompDse.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public string All => Output + Errors;

    public Outcome Succeeded() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"Exit code {ExitCode}:\n{All}");
}

internal static class Shell
{
    public static bool Has(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));

    public static Outcome Run(string folder, string program, params IEnumerable<string> arguments) =>
        Run(folder, [], program, arguments);

    public static System.Diagnostics.Process Start(
        string folder,
        Dictionary<string, string> environment,
        string program,
        params IEnumerable<string> arguments
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment.Append(new("DOTNET_CLI_UI_LANGUAGE", "en")))
            start.Environment[name] = value;
        return System.Diagnostics.Process.Start(start)!;
    }

    public static Outcome Run(
        string folder,
        Dictionary<string, string> environment,
        string program,
        params IEnumerable<string> arguments
    )
    {
        using var process = Start(folder, environment, program, arguments);
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{program} did not finish.");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }
}
