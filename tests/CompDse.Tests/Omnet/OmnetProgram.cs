using System.Globalization;
using System.Text.RegularExpressions;
using CompDse.Omnet;

namespace CompDse.Tests;

/// <summary>Renders, builds and runs projects on real OMNeT++.</summary>
internal static partial class OmnetProgram
{
    public static string Render(Experiment experiment, string folder)
    {
        var files = OmnetProject.Files("test", experiment, new(OmnetProject.Kind));
        OutputFolder.Replace(folder, OmnetProject.Kind, files);
        return folder;
    }

    public static Outcome Make(string folder, params string[] arguments) =>
        Shell.Run(folder, "make", [$"-j{Environment.ProcessorCount}", .. arguments]).Succeeded();

    /// <summary>The scalars that a run left, as <c>module name</c> and value.</summary>
    public static Dictionary<string, decimal> Scalars(string folder, int point) =>
        File.ReadLines(Path.Combine(folder, "results", $"point-{point}.sca"))
            .Select(line => ScalarLine().Match(line))
            .Where(match => match.Success)
            .ToDictionary(
                match => $"{match.Groups[1]} {match.Groups[2].Value.Trim('"')}",
                match => decimal.Parse(match.Groups[3].Value, NumberStyles.Float, CultureInfo.InvariantCulture)
            );

    [GeneratedRegex(@"^scalar System\.(\S+) (.+) (\S+)$")]
    private static partial Regex ScalarLine();
}
