using System.Diagnostics;

namespace CompDse.Tests;

/// <summary>How a program ended, and what it printed.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public string All => Output + Errors;

    /// <summary>Returns this outcome, or throws if the program failed.</summary>
    public Outcome Succeeded()
    {
        if (ExitCode != 0)
            throw new InvalidOperationException($"Exit code {ExitCode}:\n{All}");

        return this;
    }
}

/// <summary>Runs other programs for tests.</summary>
internal static class Shell
{
    /// <summary>Whether a program is on the PATH.</summary>
    public static bool Has(string program)
    {
        var searchPath = Environment.GetEnvironmentVariable("PATH") ?? "";
        return searchPath.Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program)));
    }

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
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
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
