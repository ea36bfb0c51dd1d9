using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace CompDse.Generator;

/// <summary>The errors and warnings that the generator and the analyzer report. Each links to its page of the manual, by the
/// path that the page has in the repository and in the package. The descriptors are written out in full, because the
/// compiler checks their arguments against <c>AnalyzerReleases.Shipped.md</c>.</summary>
internal static class Diagnostics
{
    private const string Category = "CompDse";

    /// <summary>A message is worded where its mistake is found, and is passed on whole.</summary>
    private const string WholeMessage = "{0}";

    private const string Pages = "docs/errors/";

    public static readonly DiagnosticDescriptor ModelMissing = new(
        "CDSE2001",
        "The model cannot be read",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE2001.md"
    );

    public static readonly DiagnosticDescriptor ModelTooNew = new(
        "CDSE2002",
        "The model is of a newer version",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE2002.md"
    );

    public static readonly DiagnosticDescriptor ModelDamaged = new(
        "CDSE2003",
        "The model is damaged",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE2003.md"
    );

    public static readonly DiagnosticDescriptor BadModelName = new(
        "CDSE2004",
        "The model's name is unusable",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE2004.md"
    );

    public static readonly DiagnosticDescriptor ModelTooLarge = new(
        "CDSE2006",
        "The model is too large for typed names",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE2006.md"
    );

    public static readonly DiagnosticDescriptor DuplicateName = new(
        "CDSE3002",
        "A name is used twice",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE3002.md",
        customTags: WellKnownDiagnosticTags.CompilationEnd
    );

    public static readonly DiagnosticDescriptor OutOfRange = new(
        "CDSE3003",
        "A value is out of range",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE3003.md"
    );

    public static readonly DiagnosticDescriptor NoCores = new(
        "CDSE3006",
        "A host has no cores",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE3006.md"
    );

    public static readonly DiagnosticDescriptor BadExperiment = new(
        "CDSE3012",
        "An experiment is declared wrongly",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE3012.md"
    );

    public static readonly DiagnosticDescriptor BadProbabilities = new(
        "CDSE3019",
        "Probabilities do not add up to one",
        WholeMessage,
        Category,
        Error,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE3019.md"
    );

    public static readonly DiagnosticDescriptor DiscardedCopy = new(
        "CDSE3022",
        "A changed copy is thrown away",
        WholeMessage,
        Category,
        Warning,
        isEnabledByDefault: true,
        helpLinkUri: Pages + "CDSE3022.md"
    );

    public static Diagnostic From(Problem problem)
    {
        var descriptor = problem.Code switch
        {
            ErrorCode.ModelMissing => ModelMissing,
            ErrorCode.ModelVersion => ModelTooNew,
            ErrorCode.ModelName => BadModelName,
            ErrorCode.ModelTooLarge => ModelTooLarge,
            _ => ModelDamaged,
        };

        // The compiler counts lines from 0. A problem with a whole file is shown at its first line.
        var position = new LinePosition(Math.Max(problem.Location.Line - 1, 0), character: 0);
        var location = Microsoft.CodeAnalysis.Location.Create(
            problem.Location.File ?? "",
            textSpan: default,
            new LinePositionSpan(position, position)
        );
        return Diagnostic.Create(descriptor, location, Problem.Printable(problem.Message));
    }
}
