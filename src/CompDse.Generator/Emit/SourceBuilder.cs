using System.Security;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace CompDse.Generator;

/// <summary>Indented C# text.</summary>
internal sealed class SourceBuilder
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _atBlockStart = true;

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public void Line(string line = "")
    {
        _text.Append(' ', line == "" ? 0 : 4 * _depth).Append(line).Append('\n');
        _atBlockStart = false;
    }

    /// <summary>A declaration with its summary, which may hold any text.</summary>
    public void Member(string summary, string declaration)
    {
        if (!_atBlockStart)
            Line();
        var printable = string.Concat(
            Problem.Printable(summary).Select(c => char.IsSurrogate(c) || c >= '\ufffe' ? '?' : c)
        );
        Line($"/// <summary>{SecurityElement.Escape(printable).Replace("&apos;", "'")}</summary>");
        Line(declaration);
    }

    public void Block(Action body)
    {
        Line("{");
        _depth = _depth + 1;
        _atBlockStart = true;
        body();
        _depth--;
        Line("}");
    }

    public override string ToString() => _text.ToString();
}
