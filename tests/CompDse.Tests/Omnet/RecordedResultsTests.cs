namespace CompDse.Tests;

public class RecordedResultsTests
{
    public static TheoryData<string> Files => [.. RecordedResults.All.Select(recorded => recorded.Name)];

    [Theory]
    [MemberData(nameof(Files))]
    public void The_results_were_recorded_with_the_present_templates(string file)
    {
        var recorded = RecordedResults.All.Single(results => results.Name == file);
        Assert.True(
            recorded.RecordedHeader == recorded.HeaderFor(Repository.At("templates")),
            $"The templates have changed since {file} was recorded. With OMNeT++ and INET set up, run: "
                + "COMPDSE_RECORD=1 dotnet test --filter 'Real_OMNeT|Real_INET'"
        );
    }

    [Fact]
    public void The_digest_ignores_line_endings()
    {
        using var scratch = new Scratch();
        scratch.Write("unix/inet/a.scriban", "one\ntwo\n");
        scratch.Write("windows/inet/a.scriban", "one\r\ntwo\r\n");

        Assert.Equal(
            RecordedResults.InetDelays.HeaderFor(scratch["unix"]),
            RecordedResults.InetDelays.HeaderFor(scratch["windows"])
        );
    }

    [Fact]
    public void A_change_to_any_template_of_a_simulator_outdates_some_results()
    {
        using var scratch = new Scratch();
        var folder = scratch.Copy(Repository.At("templates"), "templates");
        var templates = Scratch.Snapshot(folder).Keys;
        foreach (var template in templates.Where(path => !path.StartsWith("study/", StringComparison.Ordinal)))
        {
            var before = Headers();
            scratch.Edit($"templates/{template}", text => text + ";");
            Assert.NotEqual(before, Headers());
        }

        List<string> Headers() => [.. RecordedResults.All.Select(recorded => recorded.HeaderFor(folder))];
    }
}
