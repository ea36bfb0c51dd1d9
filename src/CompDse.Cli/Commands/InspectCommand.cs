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
        var path = Tool.PathArgument(
            "PATH",
            "A model, a folder of traces, a CTF trace or session, one CSV, perf or ftrace file, a network, or a .uml file."
        );
        var json = Tool.JsonOption();
        var command = new Command("inspect", Description) { path, json };
        command.SetAction(parsed =>
            parsed.Print(Describe(parsed, parsed.GetRequiredValue(path), parsed.GetValue(json)))
        );
        return command;
    }

    private static string Describe(ParseResult parsed, string path, bool asJson)
    {
        if (Model.ExistsAt(path))
            return OfModel(Model.Load(path), asJson);

        var format = File.Exists(path) ? FileFormats.OfFile(path) : null;
        if (format == OwnFormats.Uml || (format is null && UmlWhatIfs.IsUml(path)))
            return UmlWhatIfs.Describe(UmlModel.Load(path), asJson);
        if (format == OwnFormats.Gensim)
            return OfNetwork(path, parsed.LoadEither(ElementFile.Read(path)), asJson);
        if (format == OwnFormats.Wopanet || format == OwnFormats.TsnStreams)
            return OfNetwork(path, FlowSet.Load(path), asJson);

        var survey = TraceSurvey.Of(path, new(parsed.InvocationConfiguration.Error.WriteLine));
        return asJson ? TraceDescription.Json(survey) : TraceDescription.Text(survey);
    }

    private static string OfModel(Model model, bool asJson) =>
        asJson ? ModelDescription.Json(model) : ModelDescription.Text(model);

    private static string OfNetwork(string path, object content, bool asJson) =>
        asJson
            ? JsonText.Document(json => NetworkDescription.Write(json, content))
            : NetworkDescription.Text(path, content);
}
