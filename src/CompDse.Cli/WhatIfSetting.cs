namespace CompDse.Cli;

/// <summary>What one option says about one host, process, switch, endpoint or variable.</summary>
/// <param name="WhatIf">The option.</param>
/// <param name="Subject">The name before the equals sign, or empty if the option is about the whole design.</param>
/// <param name="Values">The texts of the values.</param>
/// <param name="Pattern">The text with a <c>*</c> that the command line has in place of the name, if any.</param>
internal sealed record WhatIfSetting(WhatIf WhatIf, string Subject, string[] Values, string? Pattern = null)
{
    /// <summary>A name overrules every pattern, and a longer pattern overrules a shorter one.</summary>
    public int Precedence => Pattern?.Length ?? int.MaxValue;
}
