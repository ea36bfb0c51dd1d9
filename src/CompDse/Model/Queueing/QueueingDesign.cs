using System.Collections.Immutable;

namespace CompDse;

/// <summary>The file that a queueing network was imported from.</summary>
internal interface IQueueingSource
{
    string Path { get; }

    /// <summary>What the file says that plays no part, and what is assumed where it says nothing.</summary>
    List<Problem> Problems { get; }
}

/// <summary>The declaration of a design whose model is a queueing network.</summary>
/// <param name="Declare">Declares the network from the variables of a design.</param>
internal sealed record QueueingDesign(Func<Design, QueueingNetwork> Declare) : ModelDeclaration
{
    public const string KindName = "a queueing network";

    public override string Description => KindName;

    public override string EntryPoint => "Prediction.Of";

    public override bool IsSeeded => true;

    public override bool IsReplicated => true;

    public override bool HasVariables => true;

    /// <summary>The values of the variables that have been set, by name.</summary>
    public ImmutableDictionary<string, object> Values { get; init; } = ImmutableDictionary<string, object>.Empty;

    public int MeasuredJobs { get; init; } = 20_000;

    /// <summary>The file that the network was imported from, or null for a network that is declared in code.</summary>
    public IQueueingSource? Source { get; init; }

    /// <inheritdoc cref="Design.Declared"/>
    public static QueueingDesign Of(Design design, string user) => design.Declared<QueueingDesign>(user, KindName);

    /// <summary>Declares and checks the design's network.</summary>
    public static StepGraph GraphOf(Design design)
    {
        var declaration = Of(design, "a prediction");
        try
        {
            return declaration.Declare(design).Graph;
        }
        catch (CompDseException error) when (declaration.Source is not null)
        {
            throw error.At(new(declaration.Source.Path));
        }
    }

    public QueueingDesign With(string variable, object value) => this with { Values = Values.SetItem(variable, value) };
}
