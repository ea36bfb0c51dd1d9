using System.Xml.Linq;

namespace CompDse;

/// <summary>A tagged value of an applied stereotype, such as the <c>hostDemand</c> of a <c>GaStep</c>.</summary>
/// <param name="Name">The tag's name.</param>
/// <param name="Value">The value as the file spells it.</param>
/// <param name="Place">The XML attribute or element that holds the value.</param>
internal readonly record struct UmlTag(string Name, string Value, XObject Place);
