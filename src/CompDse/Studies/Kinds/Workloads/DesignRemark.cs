namespace CompDse;

/// <summary>A warning about one process, host or switch. Remarks with the same template become one warning.</summary>
/// <param name="Template">The warning's text, with <c>{0}</c> in place of the list of names.</param>
/// <param name="Name">The name of the process, host or switch.</param>
internal readonly record struct DesignRemark(string Template, string Name);
