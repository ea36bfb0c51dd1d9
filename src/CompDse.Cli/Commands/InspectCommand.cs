using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary><c>compdse inspect</c>, which describes whatever a path holds.</summary>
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
        var importer = Importers.Find(path);
        if (importer is null)
            return DescribeTraces(parsed, path, asJson);

        var content = importer.Read(path, new ImportOptions(warning => parsed.Warn([warning])));
        return content switch
        {
            Model model => asJson ? ModelDescription.Json(model) : ModelDescription.Text(model),
            UmlModel model => asJson ? UmlDescription.Json(model) : UmlDescription.Text(model),
            _ => DescribeNetwork(path, content, asJson),
        };
    }

    /// <summary>The survey also refuses a path that holds no traces.</summary>
    private static string DescribeTraces(ParseResult parsed, string path, bool asJson)
    {
        var survey = TraceSurvey.Of(path, new(parsed.InvocationConfiguration.Error.WriteLine));
        return asJson ? TraceDescription.Json(survey) : TraceDescription.Text(survey);
    }

    private static string DescribeNetwork(string path, object content, bool asJson)
    {
        if (asJson)
            return JsonText.Document(json => NetworkDescription.Write(json, content));

        return NetworkDescription.Text(path, content);
    }
}
