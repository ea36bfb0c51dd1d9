namespace CompDse.Tests;

/// <summary>A theory that is skipped by the rules of <see cref="NeedsAttribute"/>.</summary>
internal sealed class NeedsTheoryAttribute : TheoryAttribute
{
    public NeedsTheoryAttribute(params string[] needs) => Skip = NeedsAttribute.ReasonToSkip(needs);
}
