namespace CompDse.Cli;

/// <summary>What one option says about one host, process, switch, endpoint or variable.</summary>
/// <param name="WhatIf">The option.</param>
/// <param name="Subject">The name before the equals sign, or empty if the option is about the whole design.</param>
/// <param name="Values">The texts of the values.</param>
/// <param name="FromWildcard">Whether the command line has <c>*</c> in place of the name.</param>
internal sealed record WhatIfSetting(WhatIf WhatIf, string Subject, string[] Values, bool FromWildcard);
