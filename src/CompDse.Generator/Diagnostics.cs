using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace CompDse.Generator;

internal static class Diagnostics
{
    private const string Category = "CompDse";

    private static readonly DiagnosticDescriptor Missing = new("CDSE2001", "The model cannot be read", "{0}", Category, DiagnosticSeverity.Error, true);
    private static readonly DiagnosticDescriptor Newer = new("CDSE2002", "The model is of a newer version", "{0}", Category, DiagnosticSeverity.Error, true);
    private static readonly DiagnosticDescriptor Damaged = new("CDSE2003", "The model is damaged", "{0}", Category, DiagnosticSeverity.Error, true);
    private static readonly DiagnosticDescriptor BadName = new("CDSE2004", "The model's name is unusable", "{0}", Category, DiagnosticSeverity.Error, true);

    public static Diagnostic From(Problem problem)
    {
        var descriptor = problem.Code switch
        {
            ErrorCode.ModelMissing => Missing,
            ErrorCode.ModelVersion => Newer,
            ErrorCode.ModelName => BadName,
            _ => Damaged,
        };
        var line = new LinePosition(Math.Max(problem.Location.Line - 1, 0), 0);
        var location = Microsoft.CodeAnalysis.Location.Create(problem.Location.File ?? "", default, new(line, line));
        return Diagnostic.Create(descriptor, location, Problem.Printable(problem.Message));
    }
}
