using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace CompDse.Generator;

/// <summary>Calls of the library whose result is lost, or whose constants it will refuse.</summary>
internal sealed class CallRules(IAssemblySymbol library)
{
    private const double Tolerance = 1e-6;

    public void Check(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!IsOurs(call.TargetMethod))
            return;

        // A lambda that is only a call, as for Assert.Throws, has no statement of its own.
        if (
            call is { Parent: IExpressionStatementOperation { Syntax: ExpressionStatementSyntax }, Instance: not null }
            && SymbolEqualityComparer.Default.Equals(call.Type, call.Instance.Type)
        )
        {
            var message =
                $"'{call.TargetMethod.Name}' changes nothing, but returns a new {call.Type!.Name}. Use its result.";
            context.ReportDiagnostic(Diagnostic.Create(Diagnostics.Discarded, call.Syntax.GetLocation(), message));
        }

        switch (call.TargetMethod.Name)
        {
            case "With"
            or "Vary" when Argument(call, 0) is IPropertyReferenceOperation parameter && IsOurs(parameter.Property):
                CheckValues(context, parameter.Property.Name, parameter.Instance, Argument(call, 1));
                break;
            case "WithCores":
                CheckValues(context, "Cores", call.Instance, Argument(call, 0));
                break;
            case "Branch":
                CheckProbabilities(context, call);
                break;
        }

        if (
            call.TargetMethod.Name == "Vary"
            && Argument(call, 1) is ICollectionExpressionOperation { Elements: [] } empty
        )
        {
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Diagnostics.BadExperiment,
                    empty.Syntax.GetLocation(),
                    "this axis has no values. Give it at least one."
                )
            );
        }
    }

    private static IOperation? Argument(IInvocationOperation call, int ordinal) =>
        Plain(call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == ordinal)?.Value);

    private static IOperation? Plain(IOperation? value) =>
        value is IConversionOperation conversion ? Plain(conversion.Operand) : value;

    private static IEnumerable<IOperation?> Items(IOperation? value) =>
        value is ICollectionExpressionOperation list ? list.Elements.Select(Plain) : [value];

    // The limits and their wording are the library's own.
    private static void CheckValues(
        OperationAnalysisContext context,
        string parameter,
        IOperation? subject,
        IOperation? values
    )
    {
        var name = subject?.Syntax.ToString() ?? "";
        foreach (var value in Items(values))
        {
            try
            {
                _ = (value?.ConstantValue.Value, parameter) switch
                {
                    (int cores, "Cores") => Limits.CheckedCores(cores, name),
                    (int priority, "Priority") => Limits.CheckedPriority(priority, name),
                    (int nice, "Nice") => Limits.CheckedNice(nice, name),
                    _ => 0,
                };
            }
            catch (CompDseException e)
            {
                var rule = e.Problem.Code == ErrorCode.NoCores ? Diagnostics.NoCores : Diagnostics.OutOfRange;
                context.ReportDiagnostic(
                    Diagnostic.Create(rule, value!.Syntax.GetLocation(), Problem.Printable(e.Message))
                );
            }
        }
    }

    private static void CheckProbabilities(OperationAnalysisContext context, IInvocationOperation call)
    {
        var chances = Items(Argument(call, 0))
            .Select(item => item is ITupleOperation pair ? Plain(pair.Elements[0])?.ConstantValue.Value : null)
            .ToList();
        if (
            chances.TrueForAll(chance => chance is double or int)
            && chances.Sum(chance => Convert.ToDouble(chance, CultureInfo.InvariantCulture)) is var sum
            && Math.Abs(sum - 1) > Tolerance
        )
        {
            var message = FormattableString.Invariant(
                $"the probabilities of this decision add up to {sum:G6}. Have them add up to 1."
            );
            context.ReportDiagnostic(Diagnostic.Create(Diagnostics.Probabilities, call.Syntax.GetLocation(), message));
        }
    }

    private bool IsOurs(ISymbol member) => SymbolEqualityComparer.Default.Equals(member.ContainingAssembly, library);
}
