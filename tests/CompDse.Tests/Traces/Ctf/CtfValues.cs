using System.Globalization;
using CompDse.Traces;
using CompDse.Traces.Ctf;

namespace CompDse.Tests;

/// <summary>A decoded event as plain values.</summary>
internal sealed record CtfValues(long Time, string Name, List<string> Values)
{
    public static List<CtfValues> Read(string folder, Findings findings = null)
    {
        var events = CtfTrace.Events(CtfTrace.Below(folder), ReadProgress.Silent, findings ?? new());
        return [.. events.Select(OfCurrentEvent)];
    }

    public override string ToString() => $"{Time} {Name} {string.Join(' ', Values)}".TrimEnd();

    /// <summary>The values of an event's contexts and payload, without those of its header and its packet.</summary>
    private static CtfValues OfCurrentEvent(CtfStream stream)
    {
        Scope[] scopes = [Scope.CommonContext, Scope.SpecificContext, Scope.Payload];
        var roots = scopes.Select(stream.Fields.Root).Where(root => root != DecodedFields.None);
        var firstField = roots.FirstOrDefault(stream.Fields.Count);

        var values = new List<string>();
        for (var index = firstField; index < stream.Fields.Count; index++)
            values.AddRange(ValuesOf(stream.Fields[index], stream));
        return new(stream.Time + stream.Clock.Origin, stream.Class.Name, values);
    }

    private static IEnumerable<string> ValuesOf(Field field, CtfStream stream) =>
        field.Class switch
        {
            NumberClass { IsFloat: false } => [field.Integer.ToString(CultureInfo.InvariantCulture)],
            NumberClass => [stream.Text(field).ToString()],
            BytesClass { Encoding: null } bytes => Octets(stream.Bytes(field).ToArray(), bytes.IsSigned),
            StringClass or BytesClass => [$"'{stream.Text(field)}'"],
            _ => [],
        };

    private static IEnumerable<string> Octets(byte[] bytes, bool isSigned) =>
        bytes.Select(octet => isSigned ? $"{(sbyte)octet}" : $"{octet}");
}
