using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace CompDse.Generator;

/// <summary>Each links to its page, as it lies in the repository and in the package.</summary>
internal static class Diagnostics
{
    private const string Category = "CompDse",
        Pages = "docs/errors/";

    public static readonly DiagnosticDescriptor Missing = new(
        "CDSE2001",
        "The model cannot be read",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE2001.md"
    );

    public static readonly DiagnosticDescriptor Newer = new(
        "CDSE2002",
        "The model is of a newer version",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE2002.md"
    );

    public static readonly DiagnosticDescriptor Damaged = new(
        "CDSE2003",
        "The model is damaged",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE2003.md"
    );

    public static readonly DiagnosticDescriptor BadName = new(
        "CDSE2004",
        "The model's name is unusable",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE2004.md"
    );

    public static readonly DiagnosticDescriptor TooLarge = new(
        "CDSE2006",
        "The model is too large for typed names",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE2006.md"
    );

    public static readonly DiagnosticDescriptor SameName = new(
        "CDSE3002",
        "A name is used twice",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE3002.md",
        WellKnownDiagnosticTags.CompilationEnd
    );

    public static readonly DiagnosticDescriptor OutOfRange = new(
        "CDSE3003",
        "A value is out of range",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE3003.md"
    );

    public static readonly DiagnosticDescriptor NoCores = new(
        "CDSE3006",
        "A host has no cores",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE3006.md"
    );

    public static readonly DiagnosticDescriptor BadExperiment = new(
        "CDSE3012",
        "An experiment is declared wrongly",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE3012.md"
    );

    public static readonly DiagnosticDescriptor Probabilities = new(
        "CDSE3019",
        "Probabilities do not add up to one",
        "{0}",
        Category,
        Error,
        true,
        null,
        Pages + "CDSE3019.md"
    );

    public static readonly DiagnosticDescriptor Discarded = new(
        "CDSE3022",
        "A changed copy is thrown away",
        "{0}",
        Category,
        Warning,
        true,
        null,
        Pages + "CDSE3022.md"
    );

    public static Diagnostic From(Problem problem)
    {
        var descriptor = problem.Code switch
        {
            ErrorCode.ModelMissing => Missing,
            ErrorCode.ModelVersion => Newer,
            ErrorCode.ModelName => BadName,
            ErrorCode.ModelTooLarge => TooLarge,
            _ => Damaged,
        };
        var line = new LinePosition(Math.Max(problem.Location.Line - 1, 0), 0);
        var location = Microsoft.CodeAnalysis.Location.Create(problem.Location.File ?? "", default, new(line, line));
        return Diagnostic.Create(descriptor, location, Problem.Printable(problem.Message));
    }
}
