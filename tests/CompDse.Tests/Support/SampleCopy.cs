using System.Globalization;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>A copy of the sample's traces, which a test changes and then derives.</summary>
internal sealed class SampleCopy : IDisposable
{
    public const string Main = "traces/production/main";
    public const string Rt = "traces/production/rt";

    private static readonly Lazy<SortedDictionary<string, string>> Clean = new(() =>
    {
        using var copy = new SampleCopy();
        return copy.ModelFiles();
    });

    public SampleCopy() => Files.Copy(Repository.SampleTraces, "traces");

    public Scratch Files { get; } = new();

    public Findings Findings { get; private set; }

    public static long Nanoseconds(string seconds) =>
        (long)(decimal.Parse(seconds, CultureInfo.InvariantCulture) * 1e9m);

    public static string Seconds(long nanoseconds) => (nanoseconds / 1e9m).ToString("F9", CultureInfo.InvariantCulture);

    public Model Derive()
    {
        Findings = new Findings();
        return ModelDerivation.Derive(Files["traces"], Findings);
    }

    public void AssertGivesTheCleanModel()
    {
        Assert.Equal(Clean.Value, ModelFiles());
        Assert.Empty(Findings.Warnings);
    }

    /// <summary>The fields of each row of a CSV file, without its header.</summary>
    public List<string[]> Rows(string file) => [.. File.ReadLines(Files[file]).Skip(1).Select(line => line.Split(','))];

    public void EditRows(string file, Func<List<string[]>, IEnumerable<string[]>> change)
    {
        var header = File.ReadLines(Files[file]).First();
        var lines = change(Rows(file)).Select(row => string.Join(',', row));
        Files.Write(file, string.Join('\n', lines.Prepend(header)) + "\n");
    }

    /// <summary>
    /// Rewrites every time of one host. The change gets nanoseconds, and returns the field's new text.
    /// </summary>
    public void EditTimes(string host, Func<long, string> change)
    {
        EditRows($"{host}/execution.csv", rows => rows.Select(ChangeTime));
        EditRows($"{host}/status.csv", rows => rows.Select(ChangeStartAndEnd));

        string[] ChangeTime(string[] row) => [change(Nanoseconds(row[0])), .. row[1..]];

        string[] ChangeStartAndEnd(string[] row) =>
            [change(Nanoseconds(row[0])), change(Nanoseconds(row[1])), .. row[2..]];
    }

    public void Dispose() => Files.Dispose();

    private SortedDictionary<string, string> ModelFiles()
    {
        Derive().Save(Files["model"]);
        return Scratch.Snapshot(Files["model"]);
    }
}
