using System.Globalization;
using System.Text.Json;

namespace CompDse;

/// <summary>The conditions of a stored run, and the picoseconds that the run needs to show its worst cases.</summary>
internal readonly record struct StoredCase(StartingConditions Conditions, long Length);

/// <summary>The cases of a <see cref="CaseFile"/>, and whether they were found on a different network.</summary>
internal sealed record StoredCases(List<StoredCase> Cases, bool HasNetworkChanged);

/// <summary>Reads a <see cref="CaseFile"/>, and matches its nodes and flows to a flow table by their names.</summary>
internal sealed class CaseFileReader
{
    private const int NotInFile = -1;

    /// <summary>A run up to this length can still be extended by a latency without an overflow.</summary>
    private const long LongestRun = long.MaxValue / 4;

    private readonly JsonElement _root;
    private readonly FlowTable _table;

    // For each node and each stream of the table, its index in the file's arrays.
    private readonly int[] _nodeIndices;
    private readonly int[] _streamIndices;

    private CaseFileReader(JsonElement root, FlowTable table)
    {
        _root = root;
        _table = table;
        _nodeIndices = FindIndices(root.GetProperty("nodes"), table.Graph.Nodes.Select(spec => spec.Node.Name));
        _streamIndices = FindIndices(root.GetProperty("flows"), table.Streams.Select(stream => stream.Name));
    }

    public static StoredCases Read(string path, FlowTable table) =>
        JsonText.Read(
            ElementFile.ReadText(path),
            path,
            ErrorCode.NetworkFile,
            "starting conditions. Name the cases.json that --output wrote.",
            root => new CaseFileReader(root, table).ReadCases()
        );

    private static int[] FindIndices(JsonElement namesInFile, IEnumerable<string> names)
    {
        var indexOfName = new Dictionary<string, int>();
        foreach (var name in namesInFile.EnumerateArray())
            indexOfName.Add(name.GetString()!, indexOfName.Count);
        return [.. names.Select(name => indexOfName.GetValueOrDefault(name, NotInFile))];
    }

    /// <summary>Reads times into the table's order. A negative or missing time means silence.</summary>
    private static long[] ReadTimes(JsonElement array, int[] indices)
    {
        var times = array.EnumerateArray().Select(ReadWholeNumber).ToList();
        return Array.ConvertAll(indices, index =>
            index == NotInFile || times[index] < 0 ? StartingConditions.Silent : times[index]
        );
    }

    private static long ReadWholeNumber(JsonElement value)
    {
        if (!Numeral.TryCount(value.ToString(), out var number))
            throw InvalidValue(value, "a whole number");

        return number;
    }

    private static double ReadNumber(JsonElement value)
    {
        if (!Numeral.TryReal(value.ToString(), out var number))
            throw InvalidValue(value, "a number");

        return number;
    }

    private static CompDseException InvalidValue(JsonElement value, string expected) =>
        new(
            ErrorCode.NetworkFile,
            $"'{value}' is not {expected}. {Numeral.ExplainMarks(value.ToString())}Restore the file, or write it again with --output."
        );

    private StoredCases ReadCases()
    {
        if (Array.TrueForAll(_streamIndices, index => index == NotInFile))
        {
            throw new CompDseException(
                ErrorCode.NetworkFile,
                "these conditions are of another network, with none of its flows. Name that network."
            );
        }

        var cases = _root.GetProperty("cases").EnumerateArray().Select(ReadCase).ToList();
        var hasNetworkChanged = _root.GetProperty("model").GetString() != FlowFingerprint.Of(_table);
        return new(cases, hasNetworkChanged);
    }

    private StoredCase ReadCase(JsonElement element)
    {
        var shifts = ReadShifts(element.GetProperty("shifts_ps"));
        var drifts = ReadDrifts(element.GetProperty("drifts"));
        var seed = ulong.Parse(element.GetProperty("chance").GetString()!, CultureInfo.InvariantCulture);
        var starts = ReadTimes(element.GetProperty("starts_ps"), _nodeIndices);
        var length = ReadWholeNumber(element.GetProperty("length_ps"));
        return new(new StartingConditions(_table, starts, shifts, drifts, seed), Math.Clamp(length, 0, LongestRun));
    }

    private long[] ReadShifts(JsonElement array)
    {
        var shifts = ReadTimes(array, _streamIndices);

        // A flow that is no longer sporadic cannot choose its time, but only its place in the order.
        for (var stream = 0; stream < shifts.Length; stream++)
        {
            if (!_table.Streams[stream].IsSporadic)
                shifts[stream] = Math.Min(shifts[stream], _table.OrderSpan - 1);
        }

        return shifts;
    }

    private double[]? ReadDrifts(JsonElement array)
    {
        var drifts = array.EnumerateArray().Select(ReadNumber).ToList();
        if (drifts.Count == 0)
            return null;

        // A clock cannot drift by more than the network now allows.
        return Array.ConvertAll(_nodeIndices, index =>
            index == NotInFile ? 0 : Math.Clamp(drifts[index], 0, _table.Set.LargestDrift)
        );
    }
}
