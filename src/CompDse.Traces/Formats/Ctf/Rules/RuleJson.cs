using System.Text.Json;

namespace CompDse.Traces.Ctf;

/// <summary>Reads one rule of <c>tracepoints.json</c>.</summary>
internal static class RuleJson
{
    private const string ConditionsKey = "when";

    private static readonly Dictionary<string, RecordPart> PartsByKey = Enum.GetValues<RecordPart>()
        .ToDictionary(RecordParts.Key);

    public static TracePointRule Read(string eventName, JsonElement json)
    {
        var templates = new Dictionary<RecordPart, string>();
        var conditions = new List<FieldCondition>();
        foreach (var member in SettingsFile.Members(json, $"the entry of '{eventName}'"))
        {
            if (member.Name == ConditionsKey)
                conditions.AddRange(SettingsFile.Members(member.Value, "\"when\"").Select(ReadCondition));
            else if (PartsByKey.TryGetValue(member.Name, out var part))
                templates[part] = SettingsFile.Text(member.Value);
            else
                throw Spelling.Unknown("part of a record named", member.Name, [.. PartsByKey.Keys, ConditionsKey]);
        }

        if (!templates.ContainsKey(RecordPart.Location))
        {
            throw SettingsFile.Error(
                $"the entry of '{eventName}' has no \"location\". Give it start, end, instant or a {{field}}."
            );
        }

        return new(eventName, templates, conditions);
    }

    private static FieldCondition ReadCondition(JsonProperty member)
    {
        var values = SettingsFile.Items(member.Value);
        if (values.Count == 0 || !values.TrueForAll(IsSimpleValue))
        {
            throw SettingsFile.Error(
                $"\"when\" gives '{member.Name}' the value {member.Value.GetRawText()}. "
                    + "Write a number, a text, true, false, or a list of such."
            );
        }

        return new(member.Name, values.Select(SettingsFile.Text));
    }

    private static bool IsSimpleValue(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null);
}
