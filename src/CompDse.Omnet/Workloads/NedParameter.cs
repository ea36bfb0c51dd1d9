namespace CompDse.Omnet;

/// <summary>A parameter of a module at one design point.</summary>
/// <param name="Key">The parameter's path below the network, such as <c>hostMain.cores</c>.</param>
/// <param name="Value">The value at this point, as a NED expression.</param>
/// <param name="Default">The value that the NED file gives the parameter.</param>
internal readonly record struct NedParameter(string Key, string Value, string Default)
{
    /// <summary>A time whose default is zero.</summary>
    public static NedParameter Time(string key, long picoseconds) => new(key, Ned.Time(new(picoseconds)), "0ps");

    public static NedParameter Flag(string key, bool value, bool byDefault = false) =>
        new(key, Boolean(value), Boolean(byDefault));

    private static string Boolean(bool value) => value ? "true" : "false";
}
