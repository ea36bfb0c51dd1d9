using System.Text.Json;

namespace CompDse;

/// <summary>The section of the report that compares each traced design with its trace.</summary>
internal static class ValidationSection
{
    /// <returns>One section, or none if no experiment uses a derived model.</returns>
    public static IEnumerable<ReportSection> Of(IEnumerable<Experiment> experiments)
    {
        try
        {
            var validations = StudyValidation.Of(experiments);
            if (validations.Count == 0)
                return [];

            var comparison = ValidationReport.Json(validations);
            return
            [
                Section(json =>
                {
                    json.WritePropertyName("comparison");
                    json.WriteRawValue(comparison);
                }),
            ];
        }
        catch (CompDseException error)
        {
            // A model whose times were not kept can still be reported on.
            return [Section(json => json.WriteString("whyNot", error.Message))];
        }
    }

    private static ReportSection Section(Action<Utf8JsonWriter> writeData) =>
        new("validation", "Validation", writeData);
}
