using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace CompDse.Generator;

/// <summary>Finds calls of the library whose result is lost, or whose constants the library will refuse.</summary>
internal sealed class CallRules(IAssemblySymbol library)
{
    /// <summary>The most by which the sum of a decision's probabilities may differ from 1.</summary>
    private const double ProbabilityTolerance = 1e-6;

    public void Check(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!IsInLibrary(call.TargetMethod))
            return;

        CheckResultIsUsed(context, call);
        switch (call.TargetMethod.Name)
        {
            case "With":
                CheckParameterValues(context, call);
                break;
            case "Vary":
                CheckParameterValues(context, call);
                CheckAxisHasValues(context, call);
                break;
            case "WithCores":
                CheckRanges(context, "Cores", subject: call.Instance, values: Argument(call, 0));
                break;
            case "Branch":
                CheckProbabilities(context, call);
                break;
        }
    }

    /// <summary>
    /// A method that returns its own instance's type gives a changed copy, so calling it alone does nothing.
    /// </summary>
    private static void CheckResultIsUsed(OperationAnalysisContext context, IInvocationOperation call)
    {
        // A lambda that is only a call, as for Assert.Throws, has no statement of its own in the source.
        var isStatement = call.Parent is IExpressionStatementOperation { Syntax: ExpressionStatementSyntax };
        var returnsCopy =
            call.Instance is not null && SymbolEqualityComparer.Default.Equals(call.Type, call.Instance.Type);
        if (!isStatement || !returnsCopy)
            return;

        var message =
            $"'{call.TargetMethod.Name}' changes nothing, but returns a new {call.Type!.Name}. Use its result.";
        Report(context, Diagnostics.DiscardedCopy, call, message);
    }

    private static void CheckAxisHasValues(OperationAnalysisContext context, IInvocationOperation call)
    {
        var values = Argument(call, 1);
        if (values is ICollectionExpressionOperation { Elements: [] })
            Report(context, Diagnostics.BadExperiment, values, "this axis has no values. Give it at least one.");
    }

    /// <summary>Checks each integer constant among the values of a parameter, such as a host's <c>Cores</c>.</summary>
    private static void CheckRanges(
        OperationAnalysisContext context,
        string parameter,
        IOperation? subject,
        IOperation? values
    )
    {
        var subjectName = subject?.Syntax.ToString() ?? "";
        foreach (var value in ElementsOf(values))
        {
            if (value?.ConstantValue.Value is not int constant)
                continue;

            try
            {
                CheckRange(parameter, constant, subjectName);
            }
            catch (CompDseException error)
            {
                var rule = error.Problem.Code == ErrorCode.NoCores ? Diagnostics.NoCores : Diagnostics.OutOfRange;
                Report(context, rule, value, Problem.Printable(error.Message));
            }
        }
    }

    /// <summary>Applies the library's own limits, so that the editor shows the message that a run would give.</summary>
    private static void CheckRange(string parameter, int value, string subjectName)
    {
        switch (parameter)
        {
            case "Cores":
                Limits.CheckedCores(value, subjectName);
                break;
            case "Priority":
                Limits.CheckedPriority(value, subjectName);
                break;
            case "Nice":
                Limits.CheckedNice(value, subjectName);
                break;
        }
    }

    /// <summary>
    /// Checks a decision whose branches are all written as pairs of a constant probability and a route.
    /// </summary>
    private static void CheckProbabilities(OperationAnalysisContext context, IInvocationOperation call)
    {
        var sum = 0.0;
        foreach (var branch in ElementsOf(Argument(call, 0)))
        {
            if (branch is not ITupleOperation pair)
                return;

            var probability = WithoutConversions(pair.Elements[0])?.ConstantValue.Value;
            if (probability is not (double or int))
                return;

            sum += Convert.ToDouble(probability, CultureInfo.InvariantCulture);
        }

        if (Math.Abs(sum - 1) > ProbabilityTolerance)
        {
            var message = FormattableString.Invariant(
                $"the probabilities of this decision add up to {sum:G6}. Have them add up to 1."
            );
            Report(context, Diagnostics.BadProbabilities, call, message);
        }
    }

    /// <summary>
    /// The argument for the method's parameter at this position, even if the call names it out of order.
    /// </summary>
    private static IOperation? Argument(IInvocationOperation call, int position)
    {
        var argument = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == position);
        return WithoutConversions(argument?.Value);
    }

    private static IOperation? WithoutConversions(IOperation? value) =>
        value is IConversionOperation conversion ? WithoutConversions(conversion.Operand) : value;

    /// <summary>The elements of a collection expression, or any other value by itself.</summary>
    private static IEnumerable<IOperation?> ElementsOf(IOperation? value) =>
        value is ICollectionExpressionOperation list ? list.Elements.Select(WithoutConversions) : [value];

    private static void Report(
        OperationAnalysisContext context,
        DiagnosticDescriptor rule,
        IOperation place,
        string message
    ) => context.ReportDiagnostic(Diagnostic.Create(rule, place.Syntax.GetLocation(), message));

    /// <summary>
    /// Checks a call such as <c>Vary(host.Cores, [1, 2])</c>, which takes a parameter and then its values.
    /// </summary>
    private void CheckParameterValues(OperationAnalysisContext context, IInvocationOperation call)
    {
        if (Argument(call, 0) is IPropertyReferenceOperation parameter && IsInLibrary(parameter.Property))
            CheckRanges(context, parameter.Property.Name, subject: parameter.Instance, values: Argument(call, 1));
    }

    private bool IsInLibrary(ISymbol member) =>
        SymbolEqualityComparer.Default.Equals(member.ContainingAssembly, library);
}
