using System.Text.Json;

namespace CompDse;

/// <summary>Explains a queueing network's point by its job classes and stations.</summary>
internal sealed class PredictionView(Prediction prediction) : IPointView
{
    public string CardsName => "queueing";

    public string Text() => PredictionReport.Text(prediction);

    public void WriteJson(Utf8JsonWriter json) => PredictionReport.Write(json, prediction);

    public void WriteForReport(Utf8JsonWriter json)
    {
        json.WriteString("headline", PredictionReport.Headline(prediction));
        json.WriteBoolean("prefersOwnMeasures", !prediction.Graph.Terminates);
        PredictionReport.Write(json, prediction);
        PredictionReport.WriteDrawing(json, prediction.Graph);
    }
}
