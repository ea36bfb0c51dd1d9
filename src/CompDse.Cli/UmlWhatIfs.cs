namespace CompDse.Cli;

/// <summary>
/// What a UML file adds to a command line: the values that it lists, and the results that it asks for.
/// </summary>
internal static class UmlWhatIfs
{
    public static bool IsUml(string path) =>
        !Directory.Exists(path) && Path.GetExtension(path).ToLowerInvariant() is ".uml" or ".xmi";

    /// <summary>
    /// Makes an axis of each variable for which the file lists several values, unless the command line has set that
    /// variable.
    /// </summary>
    public static Experiment WithListedValues(Experiment experiment, UmlModel model)
    {
        foreach (var (name, values) in model.Given)
        {
            if (values.Length > 1 && experiment.Axes.All(axis => axis.Name != name))
                experiment = experiment.Vary(model.Variable(name), values);
        }

        return experiment;
    }

    public static string Describe(UmlModel model, bool asJson)
    {
        var variables = model
            .Variables.Keys.Select(name => (Name: name, Values: model.Given.GetValueOrDefault(name, [])))
            .ToList();
        return asJson
            ? JsonText.Document(json =>
            {
                json.WriteObjects("variables", variables, variable =>
                {
                    json.WriteString("name", variable.Name);
                    json.WriteNumbers("values", variable.Values);
                });
                json.WriteStrings("contexts", model.Contexts);
                json.WriteObjects("warnings", model.Problems, warning =>
                {
                    json.WriteString("code", warning.Id);
                    json.WriteNumber("line", warning.Location.Line);
                    json.WriteString("message", warning.Message);
                });
            })
            : string.Join(
                Environment.NewLine,
                [
                    new TextTable()
                        .Text("variable", variables.Select(variable => variable.Name))
                        .Text(
                            "in the file",
                            variables.Select(variable =>
                                string.Join(", ", variable.Values.Select(value => Figure.Exact(value)))
                            )
                        )
                        .ToString(),
                    .. model.Warnings,
                ]
            );
    }
}
