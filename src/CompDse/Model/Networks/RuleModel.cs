namespace CompDse;

/// <summary>The delay model that a <see cref="DelayRule"/> describes.</summary>
internal sealed partial class RuleModel(DelayRule rule) : DelayModel
{
    internal override DelayRule Rule => rule;

    public override string ToString() => rule.ToString();
}
