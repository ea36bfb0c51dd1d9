using System.Text.RegularExpressions;

namespace CompDse.Tests;

internal static class Browser
{
    /// <summary>
    /// What headless Chromium makes of a report, without its scripts. It must get to its end, and log nothing, not even
    /// a blocked request.
    /// </summary>
    public static string Show(Scratch scratch, string file)
    {
        string[] options =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--enable-logging=stderr",
            "--window-size=1340,1000",
            $"--user-data-dir={scratch["browser"]}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        var outcome = Shell
            .Run(scratch.Root, "chromium", [.. options, "--dump-dom", new Uri(scratch[file]).AbsoluteUri])
            .Succeeded();
        Assert.DoesNotContain(outcome.Errors.Split('\n'), line => line.Contains(":CONSOLE"));
        Assert.Contains("data-state=\"drawn\"", outcome.Output);
        return Regex.Replace(outcome.Output, "<script.*?</script>", "", RegexOptions.Singleline);
    }
}
