namespace CompDse;

public sealed partial class QueueingNetwork
{
    /// <summary>
    /// Simulates the network with the default settings. For others, set them on
    /// <see cref="Design.Of(QueueingNetwork)"/>.
    /// </summary>
    /// <inheritdoc cref="Prediction.Of" path="/exception"/>
    public Prediction Predict() => Prediction.Of(Design.Of(this));
}
