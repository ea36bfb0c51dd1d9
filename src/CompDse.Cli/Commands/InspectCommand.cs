using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

internal static class InspectCommand
{
    private const string Description = """
        Describe a model (hosts, switches, processes, channels), traces (hosts, processes, events, time span and what is wrong)
        a network, or a UML file (its variables, and what is not understood).
        Example: compdse inspect Line.model
        """;

    public static Command Create()
    {
        var path = Tool.PathArgument("PATH", "A model, a folder of traces, a CTF trace or session, one CSV, perf or ftrace file, a network, or a .uml file.");
        var json = Tool.JsonOption();
        var command = new Command("inspect", Description) { path, json };
        command.SetAction(parsed =>
        {
            var (target, asJson) = (parsed.GetRequiredValue(path), parsed.GetValue(json));
            parsed.Print(Model.ExistsAt(target) ? OfModel(target, asJson)
                : UmlWhatIfs.IsUml(target) ? UmlWhatIfs.Describe(UmlModel.Load(target), asJson)
                : IsNetwork(target) ? OfNetwork(parsed, target, asJson)
                : OfTraces(target, asJson, new(parsed.InvocationConfiguration.Error.WriteLine)));
        });
        return command;
    }

    private static string OfModel(string path, bool asJson)
    {
        var model = Model.Load(path);
        return asJson ? ModelDescription.Json(model) : ModelDescription.Text(model);
    }

    private static bool IsNetwork(string path)
    {
        if (Directory.Exists(path) || Path.GetExtension(path).ToLowerInvariant() is ".json" or ".xml")
            return !Directory.Exists(path);

        var head = new char[4096];
        using var text = File.Exists(path) ? new StreamReader(path) : null;
        return head.AsSpan(0, text?.ReadBlock(head) ?? 0).Contains("TSN_Stream ", StringComparison.Ordinal);
    }

    private static string OfNetwork(ParseResult parsed, string path, bool asJson)
    {
        var text = Networks.ElementFile.ReadText(path);
        var content = text.AsSpan().TrimStart() is ['<' or '{', ..] && Networks.ElementFile.Parse(text, path) is var root && !WorstCase.Wopanet.IsIn(root)
            ? parsed.LoadEither(root)
            : FlowSet.Load(path);
        return asJson ? Reporting.JsonText.Document(json => NetworkDescription.Write(json, content)) : NetworkDescription.Text(path, content);
    }

    private static string OfTraces(string path, bool asJson, ReadProgress progress)
    {
        var survey = TraceSurvey.Of(path, progress);
        return asJson ? TraceDescription.Json(survey) : TraceDescription.Text(survey);
    }
}
