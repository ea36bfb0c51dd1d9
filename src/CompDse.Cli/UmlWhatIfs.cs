using CompDse.Queueing;
using CompDse.Reporting;

namespace CompDse.Cli;

/// <summary>What a UML file adds to a command line: the values that it lists, and the results that it asks for.</summary>
internal static class UmlWhatIfs
{
    public static bool IsUml(string path) => !Directory.Exists(path) && Path.GetExtension(path).ToLowerInvariant() is ".uml" or ".xmi";

    /// <summary>A list in the file may well go past what the system can take, so such values are left out.</summary>
    public static Experiment WithListedValues(Experiment experiment, UmlModel model, Action<Problem> warn)
    {
        foreach (var (name, values) in model.Given.Where(given => given.Value.Length > 1 && experiment.Axes.All(axis => axis.Name != given.Key)))
        {
            int[][] ends = [new int[experiment.Axes.Length], [.. experiment.Axes.Select(axis => axis.Labels.Length - 1)]];
            var unstable = Array.FindAll(values, value => ends.Any(choices => IsUnstable(experiment.DesignAt(choices).With(model.Variable(name), value))));
            var isPartial = unstable.Length > 0 && unstable.Length < values.Length;
            if (isPartial)
            {
                var listed = string.Join(", ", unstable.Select(value => Figure.Exact(value)));
                warn(new(
                    ErrorCode.Overload, $"with ${name} at {listed} the network is unstable, so that is left out. --set chooses the values.", new(model.Path)));
            }

            experiment = experiment.Vary(model.Variable(name), isPartial ? values.Except(unstable) : values);
        }

        return experiment;
    }

    public static string Describe(UmlModel model, bool asJson)
    {
        var variables = model.Variables.Keys.Select(name => (Name: name, Values: model.Given.GetValueOrDefault(name, []))).ToList();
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
            : string.Join(Environment.NewLine, [
                new TextTable().Text("variable", variables.Select(variable => variable.Name))
                    .Text("in the file", variables.Select(variable => string.Join(", ", variable.Values.Select(value => Figure.Exact(value))))).ToString(),
                .. model.Warnings,
            ]);
    }

    private static bool IsUnstable(Design design)
    {
        try
        {
            QueueingDesign.GraphOf(design);
            return false;
        }
        catch (CompDseException e)
        {
            return e.Problem.Code == ErrorCode.Overload;
        }
    }
}
