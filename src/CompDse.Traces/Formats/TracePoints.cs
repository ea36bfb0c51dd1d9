using System.Text.Json;
using CompDse.Traces.Ctf;
using static CompDse.Traces.SettingsFile;

namespace CompDse.Traces;

/// <summary>
/// What <c>tracepoints.json</c> says: a user's own names for events, their fields, and the columns of tables.
/// </summary>
internal sealed class TracePoints
{
    public const string FileName = "tracepoints.json";
    public const string StandardEvent = "compdse:record";

    private static readonly Dictionary<string, RecordPart> Parts = Enum.GetValues<RecordPart>()
        .ToDictionary(RecordParts.Key);

    private readonly List<TracePointRule> _rules = [];
    private readonly HashSet<string> _described = [];

    private TracePoints(string path) => Location = new(path);

    public Location Location { get; }

    /// <summary>The rules that stand in the file.</summary>
    public IEnumerable<TracePointRule> UsersRules => _rules.Where(rule => !rule.IsStandard);

    /// <summary>By the standard name of a column, the user's.</summary>
    public Dictionary<string, string> Columns { get; } = [];

    public IEnumerable<string> Events => _rules.Select(rule => rule.Event).Distinct();

    /// <summary>Reads the file of the first of these folders that has one.</summary>
    public static TracePoints Read(params string[] folders)
    {
        var path = folders.Select(folder => TraceLayout.FileNamed(folder, FileName)).FirstOrDefault(File.Exists, "");
        var points = SettingsFile.Read(path, new TracePoints(path), (known, setting) => known.With(setting));
        RecordPart[] standard =
        [
            RecordPart.Location,
            RecordPart.Class,
            RecordPart.Id,
            RecordPart.Size,
            RecordPart.DurationNs,
            RecordPart.Src,
            RecordPart.Dst,
        ];
        if (points.RulesFor(StandardEvent) is [])
        {
            points._rules.Add(
                new(StandardEvent, standard.ToDictionary(part => part, part => $"{{{RecordParts.Key(part)}}}"), [])
                {
                    IsStandard = true,
                }
            );
        }
        return points;
    }

    public List<TracePointRule> RulesFor(string name) =>
        _rules.FindAll(rule => UnicodeForm.AreEquivalent(rule.Event, name));

    /// <summary>
    /// Whether nobody expects records of these events: they are LTTng's own, or the user has given them an empty list.
    /// </summary>
    public bool Ignores(EventClass kind) =>
        RulesFor(kind.Name) is []
        && (
            _described.Contains(UnicodeForm.Composed(kind.Name))
            || kind.Name.StartsWith("lttng_", StringComparison.Ordinal)
        );

    public bool GivesRecordsIn(CtfTrace trace) => trace.Class.Events.Any(kind => RulesFor(kind.Name).Count > 0);

    private static FieldCondition Condition(JsonProperty member)
    {
        var values = Items(member.Value);
        return
            values.Count > 0
            && values.TrueForAll(value =>
                value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null)
            )
            ? new(member.Name, values.Select(Text))
            : throw Error(
                $"\"when\" gives '{member.Name}' the value {member.Value.GetRawText()}. Write a number, a text, true, false, or a list of such."
            );
    }

    private static RecordPart Part(string key) =>
        Parts.TryGetValue(key, out var part)
            ? part
            : throw Spelling.Unknown("part of a record named", key, [.. Parts.Keys, "when"]);

    private static TracePointRule Rule(string name, JsonElement json)
    {
        var parts = new Dictionary<RecordPart, string>();
        var conditions = new List<FieldCondition>();
        foreach (var member in Members(json, $"the entry of '{name}'"))
        {
            if (member.Name == "when")
                conditions.AddRange(Members(member.Value, "\"when\"").Select(Condition));
            else
                parts[Part(member.Name)] = Text(member.Value);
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
            {
                _described.Add(UnicodeForm.Composed(member.Name));
                _rules.AddRange(Items(member.Value).Select(rule => Rule(member.Name, rule)));
            }
            else
            {
                var column = columns.Contains(member.Name)
                    ? member.Name
                    : throw Spelling.Unknown("column", member.Name, columns);
                Columns[column] = Text(member.Value);
            }
        }

        return this;
    }
}
