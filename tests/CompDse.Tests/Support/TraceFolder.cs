using System.Globalization;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>
/// Writes small traces by hand. Times are microseconds, and cores run at 1 GHz unless told otherwise.
/// </summary>
internal sealed class TraceFolder : IDisposable
{
    private readonly Dictionary<string, List<TimedRow>> _files = [];

    public Scratch Scratch { get; } = new();

    public Findings Findings { get; private set; } = new();

    /// <summary>The seconds at which the microseconds begin.</summary>
    public decimal Origin { get; init; }

    public List<Problem> Warnings => [.. Findings.Warnings];

    public Writer Process(string name, string host = "h", string mode = "m") =>
        new(this, name, $"traces/{mode}/{host}");

    public string Write()
    {
        foreach (var (path, rows) in _files)
        {
            var header = path.EndsWith("status.csv", StringComparison.Ordinal)
                ? "start,end,process,state,core,frequency\n"
                : "ts,process,function,location,class,id,size,duration,src,dst,capacity,endpoint\n";
            Scratch.Write(path, header + string.Concat(rows.OrderBy(row => row.Time).Select(row => row.Text + "\n")));
        }

        return Scratch["traces"];
    }

    public Model Derive()
    {
        Findings = new();
        return ModelDerivation.Derive(Write(), Findings);
    }

    /// <summary>A process's events as the model stores them, without the empty computations.</summary>
    public string[] Events(string process, string mode = "m")
    {
        Derive().Save(Scratch["model"]);
        return
        [
            .. File.ReadLines(Scratch[$"model/{mode}.events"])
                .SkipWhile(line => line != $"process {process}")
                .Skip(1)
                .TakeWhile(line => line != "")
                .Where(line => line != "compute 0"),
        ];
    }

    public void Dispose() => Scratch.Dispose();

    /// <summary>A row of a table, with the time by which it is sorted.</summary>
    private sealed record TimedRow(decimal Time, string Text);

    /// <summary>Adds the rows of one process to the tables of its host.</summary>
    internal sealed class Writer(TraceFolder folder, string process, string path)
    {
        private readonly string _name = process.Any(character => character is ',' or '"' or '\n')
            ? $"\"{process.Replace("\"", "\"\"")}\""
            : process;

        public Writer Runs(decimal from, decimal to, int core = 0, string hertz = "1000000000") =>
            Add("status", from, $"{Time(from)},{Time(to)},{_name},running,{core},{hertz}");

        public Writer Waits(decimal from, decimal to) =>
            Add("status", from, $"{Time(from)},{Time(to)},{_name},ready,,");

        public Writer Main(decimal from, decimal to) => Call(from, to, ",,,,,");

        public Writer Sends(string id, decimal from, decimal to, string src = "", string dst = "") =>
            Call(from, to, $"send,{id},40,,{src},{dst}");

        public Writer Receives(string id, decimal from, decimal to, string src = "", string dst = "") =>
            Call(from, to, $"receive,{id},40,,{src},{dst}");

        public Writer Writes(
            string id,
            int bytes,
            decimal from,
            decimal to,
            int capacity = 1000,
            string endpoint = ""
        ) => Call(from, to, $"send,{id},{bytes},,,,{capacity},{endpoint}");

        public Writer Reads(string id, int bytes, decimal from, decimal to, string endpoint = "") =>
            Call(from, to, $"receive,{id},{bytes},,,,1,{endpoint}");

        public Writer Sets(string id, decimal at, decimal duration) =>
            Call(at, at, $"trigger,{id},,{Seconds(duration / 1_000_000)},,");

        public Writer SetsPeriodic(string id, decimal at, decimal period) =>
            Call(at, at, $"periodic,{id},,{Seconds(period / 1_000_000)},,");

        public Writer Handles(string id, decimal at) => Call(at, at, $"handler,{id},,,,");

        /// <summary>Adds a record. The <paramref name="rest"/> is its fields from the class on.</summary>
        public Writer Record(decimal at, string location, string rest)
        {
            var endsAfterAddresses = rest.Count(character => character == ',') == 5;
            var emptyStreamFields = endsAfterAddresses ? ",," : "";
            return Add("execution", at, $"{Time(at)},{_name},f,{location},{rest}{emptyStreamFields}");
        }

        private static string Seconds(decimal seconds) => seconds.ToString("F9", CultureInfo.InvariantCulture);

        private Writer Call(decimal from, decimal to, string rest) =>
            Record(from, "start", rest).Record(to, "end", rest);

        private string Time(decimal microseconds) => Seconds(folder.Origin + (microseconds / 1_000_000));

        private Writer Add(string file, decimal time, string row)
        {
            folder._files.TryAdd($"{path}/{file}.csv", []);
            folder._files[$"{path}/{file}.csv"].Add(new(time, row));
            return this;
        }
    }
}
