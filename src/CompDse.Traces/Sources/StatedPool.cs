using System.Text.Json;

namespace CompDse.Traces;

/// <summary>A pool that a <see cref="SharingFile"/> names.</summary>
/// <param name="Jobs">The id of the messages that hand out the jobs. Any worker could have taken any of them.</param>
/// <param name="Workers">The names of the threads, including any that got no job.</param>
internal sealed record StatedPool(string Jobs, List<string> Workers)
{
    public static StatedPool Read(JsonElement value)
    {
        var hasBothKeys =
            value.ValueKind == JsonValueKind.Object
            && value.EnumerateObject().Select(setting => setting.Name).Order().SequenceEqual(["jobs", "workers"]);
        var workers = hasBothKeys ? SettingsFile.Items(value.GetProperty("workers")).ConvertAll(SettingsFile.Text) : [];
        if (workers.Count == 0)
        {
            throw SettingsFile.Error(
                "a pool needs the id of its jobs and the names of its workers, and nothing else. "
                    + "Write it as in {\"jobs\": \"request\", \"workers\": [\"worker\", \"worker-2\"]}."
            );
        }

        return new(SettingsFile.Text(value.GetProperty("jobs")), [.. workers.Distinct()]);
    }
}
