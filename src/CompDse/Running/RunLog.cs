namespace CompDse;

/// <summary>Where a run reports its progress, warnings and failed checks, apart from its results.</summary>
internal sealed class RunLog(TextWriter errors)
{
    public void Say(string text) => errors.WriteLine(Problem.Printable(text));

    public void Warn(Problem problem) => errors.WriteLine(problem.AsWarning());

    public void Fail(Problem problem) => errors.WriteLine(problem.AsError());
}
