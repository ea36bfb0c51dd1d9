namespace CompDse;

/// <summary>Reads the statement that declares a mode, with the numbers of its runs.</summary>
internal static class ModeReader
{
    public const string RunKey = "run";
    public const string OtherRunsKey = "other-runs";

    public static ModeEntry Read(Statement statement, string name)
    {
        statement.RequireVersion2For(RunKey, OtherRunsKey);
        var run = statement.OptionalPositive(RunKey, int.MaxValue) ?? 1;
        var others = new List<int>();
        foreach (var text in statement.Optional(OtherRunsKey)?.Split(',') ?? [])
        {
            var isNumber = Numeral.TryCount(text, out var number) && number is > 0 and <= int.MaxValue;
            if (!isNumber || number == run || others.Contains((int)number))
                throw statement.Error($"'{OtherRunsKey}' has '{text}'. List each further run once, as in 2,3.");

            others.Add((int)number);
        }

        return new(name, statement.TimeOrZero("duration")) { Run = run, OtherRuns = [.. others] };
    }
}
