namespace CompDse;

/// <summary>One model as it was fitted to the training set.</summary>
public sealed class Fit
{
    internal Fit(FitMethod method, Measurements unfilteredTraining, Measurements training, Measurements test)
    {
        Method = method;
        Model = new LeastSquares(training).Fit(method);

        // The filter also drops long delays that are real, which would flatten a joint fit of two parameters. So such
        // a model is fitted again, with the dropped delays that the first fit explains.
        var fitsTwoParametersJointly = method is FitMethod.Congestion or FitMethod.LatencyRate;
        var wereDelaysDropped = training.Scored.Count < unfilteredTraining.Scored.Count;
        if (fitsTwoParametersJointly && wereDelaysDropped)
        {
            var restored = training.RestoreExplainedDelays(unfilteredTraining, Model);
            Model = new LeastSquares(restored).Fit(method);
        }

        Training = new PredictionError(Model, training);
        Test = new PredictionError(Model, test);

        var fittedToTest = new LeastSquares(test).Fit(method);
        BestOnTest = new PredictionError(fittedToTest, test);
    }

    /// <summary>How the model was fitted.</summary>
    public FitMethod Method { get; }

    /// <summary>The model with its parameters.</summary>
    public DelayModel Model { get; }

    /// <summary>The model's error on the training set.</summary>
    public PredictionError Training { get; }

    /// <summary>The model's error on the test set.</summary>
    public PredictionError Test { get; }

    /// <summary>The error on the test set when the same method is fitted to the test set itself.</summary>
    internal PredictionError BestOnTest { get; }
}
