using System.Security.Cryptography;
using System.Text;

namespace CompDse.Tests;

/// <summary>
/// A file of what real OMNeT++ or INET gave. Its first line is a digest of the templates that gave it, so that a change
/// to them fails even where the simulators are not installed.
/// </summary>
/// <param name="Name">The file's path below the tests' folder.</param>
/// <param name="Templates">
/// The beginnings of the paths, below <c>templates</c>, of the templates that the results depend on.
/// </param>
internal sealed record RecordedResults(string Name, params string[] Templates)
{
    public static readonly RecordedResults OmnetResults = new("Omnet/omnet-results.txt", "omnet/");
    public static readonly RecordedResults OmnetTaskResults = new("Omnet/omnet-task-results.txt", "omnet/");
    public static readonly RecordedResults OmnetReplications = new(
        "Queueing/omnet-replications.txt",
        "queueing/",
        "omnet/Makefile"
    );
    public static readonly RecordedResults InetDelays = new("Networks/inet-delays.txt", "inet/");
    public static readonly RecordedResults InetReplays = new("WorstCase/inet-replays.txt", "inet/");
    public static readonly RecordedResults InetExperiment = new("WorstCase/inet-experiment.txt", "inet/", "flows/");

    public static readonly RecordedResults[] All =
    [
        OmnetResults,
        OmnetTaskResults,
        OmnetReplications,
        InetDelays,
        InetReplays,
        InetExperiment,
    ];

    public string RecordedHeader => File.ReadLines(FullPath).First();

    public string[] Rows => File.ReadAllLines(FullPath)[1..];

    private string FullPath => Repository.At($"tests/CompDse.Tests/{Name}");

    /// <summary>
    /// The first line for the templates in a folder. Line endings do not count, as git may change them on checkout.
    /// </summary>
    public string HeaderFor(string folder)
    {
        var templates = Scratch.Snapshot(folder).Where(file => IsTemplate(file.Key));
        var text = string.Concat(templates.Select(file => $"{file.Key}\0{file.Value.Replace("\r\n", "\n")}\0"));
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return $"templates {Convert.ToHexStringLower(digest)}";
    }

    /// <summary>
    /// Writes the file again if COMPDSE_RECORD is 1. Only a test that has run the real simulator and checked its rows
    /// calls this.
    /// </summary>
    public void RecordIfAsked(IEnumerable<string> rows)
    {
        if (Environment.GetEnvironmentVariable("COMPDSE_RECORD") != "1")
            return;

        var lines = rows.Prepend(HeaderFor(Repository.At("templates")));
        File.WriteAllText(FullPath, string.Concat(lines.Select(line => line + "\n")));
    }

    private bool IsTemplate(string path) =>
        path.EndsWith(".scriban", StringComparison.Ordinal)
        && Templates.Any(start => path.StartsWith(start, StringComparison.Ordinal));
}
