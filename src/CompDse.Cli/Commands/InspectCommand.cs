using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

internal static class InspectCommand
{
    private const string Description = """
        Describe a model or traces: hosts, switches, processes, channels and modes.
        Example: compdse inspect Line.model
        """;

    public static Command Create()
    {
        var path = Tool.PathArgument("PATH", "A model's folder, or a folder of traces.");
        var json = Tool.JsonOption();
        var command = new Command("inspect", Description) { path, json };
        command.SetAction(parsed =>
        {
            var (target, asJson) = (parsed.GetRequiredValue(path), parsed.GetValue(json));
            parsed.InvocationConfiguration.Output.WriteLine((Model.ExistsAt(target) ? OfModel(target, asJson) : OfTraces(target, asJson)).TrimEnd());
        });
        return command;
    }

    private static string OfModel(string path, bool asJson)
    {
        var model = Model.Load(path);
        return asJson ? ModelDescription.Json(model) : ModelDescription.Text(model);
    }

    private static string OfTraces(string path, bool asJson)
    {
        var survey = TraceSurvey.Of(path);
        return asJson ? survey.Json() : survey.Text();
    }
}
