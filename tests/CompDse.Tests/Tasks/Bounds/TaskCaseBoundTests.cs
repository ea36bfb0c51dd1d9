using System.Text.Json;

namespace CompDse.Tests;

public class TaskCaseBoundTests
{
    public static TheoryData<string> ExactResponses => IdsWithResponses(areExact: true);

    public static TheoryData<string> BoundedResponses => IdsWithResponses(areExact: false);

    public static TheoryData<string> Cases => [.. TaskCase.All.Select(known => known.Id)];

    public static TheoryData<string> Chains => TaskCase.IdsWith("chains");

    public static TheoryData<string> Paths => TaskCase.IdsWith("path_latency");

    [Theory]
    [MemberData(nameof(ExactResponses))]
    public void Response_bounds_are_the_exact_worst_cases_of_pyCPA(string id)
    {
        var given = TaskCase.Named(id);

        var bounds = given.TaskNames.Select(given.Design().ResponseBoundOf);

        Assert.Equal(given.ValuesOf("wcrt"), bounds);
    }

    [Theory]
    [MemberData(nameof(BoundedResponses))]
    public void Response_bounds_are_as_tight_as_those_of_pyCPA_and_pyRTA(string id)
    {
        var given = TaskCase.Named(id);

        var bounds = given.TaskNames.Select(given.Design().ResponseBoundOf);

        Assert.All(bounds.Zip(given.ValuesOf("wcrt")), pair => AssertAtMost(pair.First, pair.Second));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_response_in_a_run_exceeds_its_bound(string id)
    {
        var given = TaskCase.Named(id);
        var design = given.Design().With(Design.RunDuration, 2.Seconds);
        var bounds = TimingBounds.Of(design);
        var simulator = new Simulator();

        simulator.Run(design);

        Assert.All(design.TaskGraph.Tasks, task =>
            AssertAtMost(simulator.Read(RealTimeTask.Named(task.Name).ResponseTime.Max), bounds.ResponseOf(task).Time)
        );
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void The_ages_of_triggered_chains_lie_between_a_run_and_the_path_latencies_of_pyCPA(string id)
    {
        var given = TaskCase.Named(id);
        var design = given.Design().With(Design.RunDuration, 1.Seconds);
        var paths = given.Results.GetProperty("path_latency").GetProperty("paths").EnumerateArray();
        var simulator = new Simulator();

        simulator.Run(design);

        foreach (var (chain, latency) in paths.Select(TaskCase.ChainOf).Zip(given.ValuesOf("path_latency")))
        {
            var age = design.BoundsOf(chain).Age.Time;
            AssertAtMost(simulator.Read(chain.DataAge.Max), age);
            AssertAtMost(age, latency);
        }
    }

    [Theory]
    [MemberData(nameof(Chains))]
    public void The_bounds_of_implicit_chains_lie_between_the_exact_values_and_those_of_Davare_and_Duerr(string id)
    {
        var given = TaskCase.Named(id);
        foreach (var entry in given.ChainEntries)
        {
            var bounds = given.Design().BoundsOf(TaskCase.ChainOf(entry.GetProperty("tasks")));

            AssertAtMost(TimeOf(entry, "implicit_exact", "reaction"), bounds.Reaction.Time);
            AssertAtMost(TimeOf(entry, "implicit_exact", "reduced_age"), bounds.Age.Time);
            AssertAtMost(bounds.Reaction.Time, TimeOf(entry, "implicit_upper_bounds", "davare07_reaction"));
            AssertAtMost(bounds.Reaction.Time, TimeOf(entry, "implicit_upper_bounds", "duerr19_reaction"));
            AssertAtMost(bounds.Age.Time, TimeOf(entry, "implicit_upper_bounds", "duerr19_reduced_age"));
        }
    }

    [Theory]
    [MemberData(nameof(Chains))]
    public void The_bounds_of_LET_chains_lie_between_the_exact_values_and_those_of_Hamann(string id)
    {
        var given = TaskCase.Named(id);
        var design = given.Design(Communication.LogicalExecutionTime);
        foreach (var entry in given.ChainEntries)
        {
            var bounds = design.BoundsOf(TaskCase.ChainOf(entry.GetProperty("tasks")));

            AssertAtMost(TimeOf(entry, "let_exact", "reaction"), bounds.Reaction.Time);
            AssertAtMost(TimeOf(entry, "let_exact", "reduced_age"), bounds.Age.Time);
            AssertAtMost(bounds.Reaction.Time, TimeOf(entry, "let_upper_bounds", "hamann17_reaction"));
        }
    }

    [Theory]
    [InlineData("chain-0", 0, new[] { 0, 2300, 4700, 0, 99600, 76200 })]
    [InlineData("chain-0", 1, new[] { 1500, 0, 0, 0, 0, 0 })]
    [InlineData("chain-0", 2, new[] { 1600, 8800, 3300, 34900, 0, 0 })]
    [InlineData("chain-2", 0, new[] { 6200, 9900, 2600, 7700, 0, 0, 0, 0 })]
    [InlineData("chain-2", 1, new[] { 0, 7000, 0, 14000, 0, 1700, 25500, 5800 })]
    [InlineData("chain-2", 2, new[] { 6200, 0, 13300, 5300, 18800, 15000, 10300, 28700 })]
    [InlineData("chain-4", 0, new[] { 0, 3800, 3500, 0, 0, 0, 0, 4600, 0, 0 })]
    [InlineData("chain-4", 1, new[] { 4000, 100, 3500, 8800, 18800, 13900, 0, 4600, 0, 0 })]
    [InlineData("chain-4", 2, new[] { 4100, 4700, 3500, 3900, 0, 13900, 0, 4600, 8800, 0 })]
    public void With_other_offsets_a_reaction_exceeds_the_bound_of_Kloda_but_not_ours(
        string id,
        int index,
        int[] offsets
    )
    {
        var given = TaskCase.Named(id);
        var entry = given.ChainEntries[index];
        var chain = TaskCase.ChainOf(entry.GetProperty("tasks"));
        var design = given.Design().With(Design.RunDuration, 1500.Milliseconds);
        foreach (var (name, offset) in given.TaskNames.Zip(offsets))
            design = design.With(RealTimeTask.Named(name).Offset, offset.Microseconds);
        var simulator = new Simulator();

        simulator.Run(design);

        var observed = simulator.Read(chain.ReactionTime.Max);
        Assert.True(observed > TimeOf(entry, "implicit_upper_bounds", "kloda18_reaction"));
        AssertAtMost(observed, given.Design().BoundsOf(chain).Reaction.Time);
    }

    private static TheoryData<string> IdsWithResponses(bool areExact) =>
        [
            .. TaskCase
                .All.Where(known => known.Results.TryGetProperty("wcrt", out var result) && IsExact(result) == areExact)
                .Select(known => known.Id),
        ];

    private static bool IsExact(JsonElement result) => result.GetProperty("kind").GetString() == "exact";

    private static Duration TimeOf(JsonElement chain, string group, string name) =>
        chain.GetProperty(group).GetProperty(name).GetInt64().Microseconds;

    private static void AssertAtMost(Duration? time, Duration? limit) =>
        Assert.True(time <= limit, $"{time} is not at most {limit}.");
}
