using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary><c>compdse inspect</c>, which describes whatever a path holds.</summary>
internal static class InspectCommand
{
    private const string Description = """
        Describe a model (hosts, switches, processes, channels), traces (their events, the model that they give, and what is wrong),
        a network, or a UML file (its variables, and what is not understood).
        Example: compdse inspect Line.model
        """;

    public static Command Create()
    {
        var path = Tool.PathArgument(
            "PATH",
            "A model, anything that 'derive' takes, a CTF trace or session, one trace file, a network, or a .uml file."
        );
        var json = Tool.JsonOption();
        var command = new Command("inspect", Description) { path, json };
        var options = new DerivationOptionSet(command);
        command.SetAction(parsed =>
            parsed.Print(Describe(parsed, parsed.GetRequiredValue(path), options, parsed.GetValue(json)))
        );
        return command;
    }

    private static string Describe(ParseResult parsed, string path, DerivationOptionSet options, bool asJson)
    {
        var importer = Importers.Find(path);
        if (importer is null)
            return DescribeTraces(parsed, path, options.Read(parsed), asJson);

        options.WarnOfUnused(parsed, path);
        var content = importer.Read(path, new ImportOptions(warning => parsed.Warn([warning])));
        if (content is Model imported)
            parsed.Warn(imported.Outline.Unmodelled.Select(entry => entry.Warning));

        return content switch
        {
            Model model => asJson ? ModelDescription.Json(model) : ModelDescription.Text(model),
            UmlModel model => asJson ? UmlDescription.Json(model) : UmlDescription.Text(model),
            _ => DescribeNetwork(path, content, asJson),
        };
    }

    /// <summary>The survey also refuses a path that holds no traces.</summary>
    private static string DescribeTraces(ParseResult parsed, string path, DerivationOptions options, bool asJson)
    {
        var survey = TraceSurvey.Of(path, parsed.Progress(), options);
        return asJson ? TraceDescription.Json(survey) : TraceDescription.Text(survey);
    }

    private static string DescribeNetwork(string path, object content, bool asJson)
    {
        if (asJson)
            return JsonText.Document(json => NetworkDescription.Write(json, content));

        return NetworkDescription.Text(path, content);
    }
}
