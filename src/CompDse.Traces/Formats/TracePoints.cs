using System.Text.Json;
using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>
/// What <c>tracepoints.json</c> says: a user's own names for events, their fields, and the columns of tables.
/// </summary>
internal sealed class TracePoints
{
    public const string FileName = "tracepoints.json";

    private readonly List<TracePointRule> _rules = [];

    /// <summary>The events that have an entry in the file, even if that is an empty list of rules.</summary>
    private readonly HashSet<string> _describedEvents = [];

    private TracePoints(string path) => Location = new(path);

    public Location Location { get; }

    /// <summary>The rules that stand in the file.</summary>
    public IEnumerable<TracePointRule> UsersRules => _rules.Where(rule => !rule.IsStandard);

    /// <summary>The user's own names for columns, by their standard names.</summary>
    public Dictionary<string, string> Columns { get; } = [];

    /// <summary>The names of the events that have rules.</summary>
    public IEnumerable<string> EventNames => _rules.Select(rule => rule.EventName).Distinct();

    /// <summary>Reads the file of the first of these folders that has one.</summary>
    public static TracePoints Read(params string[] folders)
    {
        var candidates = folders.Select(folder => FolderSearch.FileNamed(folder, FileName));
        var path = candidates.FirstOrDefault(File.Exists, defaultValue: "");
        var tracePoints = SettingsFile.Read(path, new TracePoints(path), (soFar, setting) => soFar.Apply(setting));

        if (!tracePoints.HasRulesFor(TracePointRule.StandardEvent))
            tracePoints._rules.Add(TracePointRule.CreateStandard());
        return tracePoints;
    }

    public List<TracePointRule> RulesFor(string eventName) =>
        _rules.FindAll(rule => UnicodeForm.AreEquivalent(rule.EventName, eventName));

    public bool HasRulesFor(string eventName) => RulesFor(eventName).Count > 0;

    /// <summary>
    /// Whether nobody expects records of these events: they are LTTng's own, or the user has given them an empty list.
    /// </summary>
    public bool Ignores(string eventName)
    {
        if (HasRulesFor(eventName))
            return false;

        return _describedEvents.Contains(UnicodeForm.Composed(eventName))
            || eventName.StartsWith("lttng_", StringComparison.Ordinal);
    }

    private TracePoints Apply(JsonProperty setting)
    {
        switch (setting.Name)
        {
            case "events":
                SettingsFile.Members(setting.Value, "\"events\"").ForEach(AddEvent);
                break;
            case "columns":
                SettingsFile.Members(setting.Value, "\"columns\"").ForEach(AddColumn);
                break;
            default:
                throw Spelling.Unknown("setting", setting.Name, ["events", "columns"]);
        }

        return this;
    }

    private void AddEvent(JsonProperty entry)
    {
        _describedEvents.Add(UnicodeForm.Composed(entry.Name));
        foreach (var rule in SettingsFile.Items(entry.Value))
            _rules.Add(RuleJson.Read(entry.Name, rule));
    }

    private void AddColumn(JsonProperty entry)
    {
        var standardNames = ExecutionCsv.Columns.Concat(StatusCsv.Columns).Select(column => column.Name).ToList();
        if (!standardNames.Contains(entry.Name))
            throw Spelling.Unknown("column", entry.Name, standardNames);

        Columns[entry.Name] = SettingsFile.Text(entry.Value);
    }
}
