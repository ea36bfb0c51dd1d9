namespace CompDse;

public sealed partial class Federation
{
    /// <summary>Predicts how long the federation takes, what limits it, and whether one host would be faster.</summary>
    public FederationPrediction Predict() => new(this);
}
