namespace CompDse.Cli;

/// <summary>
/// What <c>inspect</c> says about a UML file: its variables, its contexts and what is not understood.
/// </summary>
internal static class UmlDescription
{
    public static string Text(UmlModel model)
    {
        var names = model.Variables.Keys.ToList();
        var table = new TextTable()
            .Text("variable", names)
            .Text("in the file", names.Select(name => ListValues(model, name)));
        return string.Join(Environment.NewLine, [table.ToString(), .. model.Warnings]);
    }

    public static string Json(UmlModel model) =>
        JsonText.Document(json =>
        {
            json.WriteObjects("variables", model.Variables.Keys, name =>
            {
                json.WriteString("name", name);
                json.WriteNumbers("values", ValuesInFile(model, name));
            });
            json.WriteStrings("contexts", model.Contexts);
            json.WriteObjects("warnings", model.Problems, warning =>
            {
                json.WriteString("code", warning.Id);
                json.WriteNumber("line", warning.Location.Line);
                json.WriteString("message", warning.Message);
            });
        });

    private static double[] ValuesInFile(UmlModel model, string variable) =>
        model.Given.GetValueOrDefault(variable, []);

    private static string ListValues(UmlModel model, string variable) =>
        string.Join(", ", ValuesInFile(model, variable).Select(value => Figure.Exact(value)));
}
