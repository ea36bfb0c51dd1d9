using System.Text.Json;
using CompDse.Traces.Ctf;
using static CompDse.Traces.SettingsFile;

namespace CompDse.Traces;

/// <summary>What <c>tracepoints.json</c> says: a user's own names for events, their fields, and the columns of tables.</summary>
internal sealed class TracePoints
{
    public const string FileName = "tracepoints.json";
    public const string StandardEvent = "compdse:record";

    private static readonly Dictionary<string, RecordPart> Parts = Enum.GetValues<RecordPart>().ToDictionary(RecordParts.Key);

    private readonly List<TracePointRule> _rules = [];

    /// <summary>By the standard name of a column, the user's.</summary>
    public Dictionary<string, string> Columns { get; } = [];

    public IEnumerable<string> Events => _rules.Select(rule => rule.Event).Distinct();

    /// <summary>Reads the file of the first of these folders that has one.</summary>
    public static TracePoints Read(params string[] folders)
    {
        var path = folders.Select(folder => TraceLayout.FileNamed(folder, FileName)).FirstOrDefault(File.Exists, "");
        var points = SettingsFile.Read(path, new TracePoints(), (known, setting) => known.With(setting));
        RecordPart[] standard = [RecordPart.Location, RecordPart.Class, RecordPart.Id, RecordPart.Size, RecordPart.DurationNs, RecordPart.Src, RecordPart.Dst];
        if (points.RulesFor(StandardEvent).Count == 0)
            points._rules.Add(new(StandardEvent, standard.ToDictionary(part => part, part => $"{{{RecordParts.Key(part)}}}"), [], isLenient: true));
        return points;
    }

    public List<TracePointRule> RulesFor(string name) => _rules.FindAll(rule => rule.Event == name);

    private static TracePointRule Rule(string name, JsonElement json)
    {
        var (parts, conditions) = (new Dictionary<RecordPart, string>(), new Dictionary<string, string>());
        foreach (var member in Members(json, $"the entry of '{name}'"))
        {
            if (member.Name == "when")
                conditions = Members(member.Value, "\"when\"").ToDictionary(condition => condition.Name, condition => Text(condition.Value));
            else
                parts[Parts.TryGetValue(member.Name, out var part)
                    ? part
                    : throw Spelling.Unknown("part of a record named", member.Name, [.. Parts.Keys, "when"])] = Text(member.Value);
        }

        return parts.ContainsKey(RecordPart.Location)
            ? new(name, parts, conditions)
            : throw Error($"the entry of '{name}' has no \"location\". Give it start, end, instant or a {{field}}.");
    }

    private TracePoints With(JsonProperty setting)
    {
        var members = setting.Name is "events" or "columns"
            ? Members(setting.Value, $"\"{setting.Name}\"")
            : throw Spelling.Unknown("setting", setting.Name, ["events", "columns"]);
        var columns = ExecutionCsv.Columns.Concat(StatusCsv.Columns).Select(column => column.Name).ToList();
        foreach (var member in members)
        {
            if (setting.Name == "events")
                _rules.AddRange(Items(member.Value).Select(rule => Rule(member.Name, rule)));
            else
                Columns[columns.Contains(member.Name) ? member.Name : throw Spelling.Unknown("column", member.Name, columns)] = Text(member.Value);
        }

        return this;
    }
}
