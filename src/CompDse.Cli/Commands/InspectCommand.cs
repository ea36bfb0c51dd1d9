using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

internal static class InspectCommand
{
    private const string Description = """
        Describe a model (hosts, switches, processes, channels) or traces (hosts, processes, events, time span and what is wrong).
        Example: compdse inspect Line.model
        """;

    public static Command Create()
    {
        var path = Tool.PathArgument("PATH", "A model, a folder of traces, a CTF trace or session, or one CSV, perf or ftrace file.");
        var json = Tool.JsonOption();
        var command = new Command("inspect", Description) { path, json };
        command.SetAction(parsed =>
        {
            var (target, asJson) = (parsed.GetRequiredValue(path), parsed.GetValue(json));
            var text = Model.ExistsAt(target) ? OfModel(target, asJson) : OfTraces(target, asJson, new(parsed.InvocationConfiguration.Error.WriteLine));
            parsed.InvocationConfiguration.Output.WriteLine(text.TrimEnd());
        });
        return command;
    }

    private static string OfModel(string path, bool asJson)
    {
        var model = Model.Load(path);
        return asJson ? ModelDescription.Json(model) : ModelDescription.Text(model);
    }

    private static string OfTraces(string path, bool asJson, ReadProgress progress)
    {
        var survey = TraceSurvey.Of(path, progress);
        return asJson ? TraceDescription.Json(survey) : TraceDescription.Text(survey);
    }
}
