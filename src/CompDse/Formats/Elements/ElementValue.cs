namespace CompDse;

/// <summary>An attribute of an XML element, or a member of a JSON object.</summary>
/// <param name="Key">The name of the attribute or member.</param>
/// <param name="Text">A string, or a number as it is written.</param>
/// <param name="IsNumber">Whether JSON has the value without quotes.</param>
/// <param name="Line">The line on which the value stands, or 0 if it was not read from a file.</param>
internal readonly record struct ElementValue(string Key, string Text, bool IsNumber = false, int Line = 0);
