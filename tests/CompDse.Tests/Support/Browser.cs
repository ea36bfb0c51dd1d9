using System.Text.RegularExpressions;

namespace CompDse.Tests;

/// <summary>Opens HTML reports in headless Chromium.</summary>
internal static class Browser
{
    /// <summary>
    /// Returns the document that Chromium makes of a report, without its scripts. The report must draw itself to the
    /// end, and must log nothing, not even a blocked request.
    /// </summary>
    public static string Show(Scratch scratch, string file)
    {
        List<string> options =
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
        ];

        // Chromium does not start as root with its sandbox.
        if (Environment.IsPrivilegedProcess)
            options.Add("--no-sandbox");

        var url = new Uri(scratch[file]).AbsoluteUri;
        var outcome = Shell.Run(scratch.Root, "chromium", [.. options, "--dump-dom", url]).Succeeded();
        Assert.DoesNotContain(outcome.Errors.Split('\n'), line => line.Contains(":CONSOLE"));
        Assert.Contains("data-state=\"drawn\"", outcome.Output);
        return Regex.Replace(outcome.Output, "<script.*?</script>", "", RegexOptions.Singleline);
    }
}
