using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

internal static class InspectCommand
{
    private const string Description = """
        Describe a model (hosts, switches, processes, channels), traces (hosts, processes, events, time span and what is wrong)
        or a network.
        Example: compdse inspect Line.model
        """;

    public static Command Create()
    {
        var path = Tool.PathArgument("PATH", "A model, a folder of traces, a CTF trace or session, one CSV, perf or ftrace file, or a network's JSON or XML.");
        var json = Tool.JsonOption();
        var command = new Command("inspect", Description) { path, json };
        command.SetAction(parsed =>
        {
            var (target, asJson) = (parsed.GetRequiredValue(path), parsed.GetValue(json));
            parsed.Print(Model.ExistsAt(target) ? OfModel(target, asJson)
                : Path.GetExtension(target).ToLowerInvariant() is ".json" or ".xml" && !Directory.Exists(target) ? OfNetwork(parsed, target, asJson)
                : OfTraces(target, asJson, new(parsed.InvocationConfiguration.Error.WriteLine)));
        });
        return command;
    }

    private static string OfModel(string path, bool asJson)
    {
        var model = Model.Load(path);
        return asJson ? ModelDescription.Json(model) : ModelDescription.Text(model);
    }

    private static string OfNetwork(ParseResult parsed, string path, bool asJson)
    {
        var content = parsed.LoadEither(Networks.ElementFile.Read(path));
        return asJson ? Reporting.JsonText.Document(json => NetworkDescription.Write(json, content)) : NetworkDescription.Text(path, content);
    }

    private static string OfTraces(string path, bool asJson, ReadProgress progress)
    {
        var survey = TraceSurvey.Of(path, progress);
        return asJson ? TraceDescription.Json(survey) : TraceDescription.Text(survey);
    }
}
