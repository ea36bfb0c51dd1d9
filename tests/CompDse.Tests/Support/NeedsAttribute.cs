namespace CompDse.Tests;

/// <summary>
/// A test that is skipped, with the reason, unless all that it needs is there: programs on the PATH, <c>root</c>, or
/// folders such as <c>../shared/ctf</c>, which hold other people's files and are no part of the repository.
/// </summary>
internal sealed class NeedsAttribute : FactAttribute
{
    public const string Omnet = "opp_configfilepath";
    public const string Inet = "INET_ROOT";
    public const string Namespaces = "unshare";
    public const string CtfTraces = "../shared/ctf";
    public const string Recordings = "../shared/traces";
    public const string Networks = "../shared/networks";

    public NeedsAttribute(params string[] needs) => Skip = ReasonToSkip(needs);

    /// <summary>Explains the first need that is missing, or returns null if all are there.</summary>
    public static string ReasonToSkip(string[] needs) =>
        needs.Select(WhatIsMissing).FirstOrDefault(reason => reason is not null);

    private static string WhatIsMissing(string need) =>
        need switch
        {
            "root" => Environment.IsPrivilegedProcess ? null : "Tracing the scheduler needs root.",
            Namespaces => CanMakeNamespaces() ? null : "Making namespaces needs root and unshare.",
            Inet => Environment.GetEnvironmentVariable(need) is { Length: > 0 }
                ? WhatIsMissing(Omnet)
                : "INET 4.5 is not set up. Run `source setenv` in its folder.",
            Omnet => Shell.Has(need) ? null : "OMNeT++ 6 is not on the PATH. Run `source setenv` in its folder.",
            ['/', ..] => Path.Exists(need) ? null : $"{need} is not there.",
            ['.', ..] => Directory.Exists(Repository.At(need)) ? null : $"The test data in {need} is not there.",
            _ => Shell.Has(need) ? null : $"{need} is not on the PATH.",
        };

    private static bool CanMakeNamespaces() =>
        Shell.Has("unshare")
        && Shell.Run(".", "unshare", "--net", "--pid", "--fork", "--mount-proc", "true").ExitCode == 0;
}
