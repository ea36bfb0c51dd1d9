using System.Globalization;
using CompDse.Traces;
using CompDse.Traces.Ctf;

namespace CompDse.Tests;

/// <summary>A decoded event as plain values.</summary>
internal sealed record CtfValues(long Time, string Name, List<string> Values)
{
    public static List<CtfValues> Read(string folder, Findings findings = null) =>
        [
            .. CtfTrace
                .Events(CtfTrace.Below(folder), ReadProgress.Silent, findings ?? new())
                .Select(e => new CtfValues(e.Time + e.Clock.Origin, e.Class.Name, [.. Leaves(e)])),
        ];

    public override string ToString() => $"{Time} {Name} {string.Join(' ', Values)}".TrimEnd();

    private static IEnumerable<string> Leaves(CtfStream e)
    {
        var roots = new[] { Scope.CommonContext, Scope.SpecificContext, Scope.Payload }
            .Select(e.Fields.Root)
            .Where(root => root >= 0);
        return Enumerable
            .Range(0, e.Fields.Count)
            .Skip(roots.DefaultIfEmpty(e.Fields.Count).First())
            .Select(at => e.Fields[at])
            .SelectMany(field =>
                field.Class switch
                {
                    NumberClass { IsFloat: false } => [field.Integer.ToString(CultureInfo.InvariantCulture)],
                    BytesClass { Encoding: null } bytes => e.Bytes(field)
                        .ToArray()
                        .Select(octet => bytes.IsSigned ? $"{(sbyte)octet}" : $"{octet}"),
                    NumberClass => [e.Text(field).ToString()],
                    StringClass or BytesClass => [$"'{e.Text(field)}'"],
                    _ => [],
                }
            );
    }
}
