namespace CompDse.Tests;

public class TaskCaseReplayTests
{
    public static TheoryData<string> Replays => TaskCase.IdsWith("observed");

    public static TheoryData<string> Chains => TaskCase.IdsWith("chains");

    [Theory]
    [MemberData(nameof(Replays))]
    public void The_longest_responses_are_those_of_SimSo(string id)
    {
        var given = TaskCase.Named(id);
        var simulator = new Simulator();

        simulator.Run(given.Design().With(Design.RunDuration, HorizonOf(given)));

        var longest = given.TaskNames.Select(name => simulator.Read(RealTimeTask.Named(name).ResponseTime.Max));
        Assert.Equal(given.ValuesOf("observed"), longest);
    }

    [Theory]
    [MemberData(nameof(Chains))]
    public void Implicit_chains_have_the_exact_latencies_of_E2EEvaluation(string id) =>
        AssertChains(TaskCase.Named(id), Communication.Implicit, "implicit_exact");

    [Theory]
    [MemberData(nameof(Chains))]
    public void Chains_with_logical_execution_times_have_the_exact_latencies_of_E2EEvaluation(string id) =>
        AssertChains(TaskCase.Named(id), Communication.LogicalExecutionTime, "let_exact");

    private static Duration HorizonOf(TaskCase given) =>
        given.Results.GetProperty("observed").GetProperty("horizon").GetInt64().Microseconds;

    private static void AssertChains(TaskCase given, Communication communication, string answer)
    {
        // A chain may span several hyperperiods, of which the horizon has two.
        var simulator = new Simulator();
        simulator.Run(given.Design(communication).With(Design.RunDuration, 5 * HorizonOf(given)));

        foreach (var entry in given.ChainEntries)
        {
            var chain = TaskCase.ChainOf(entry.GetProperty("tasks"));
            var exact = entry.GetProperty(answer);
            Assert.Equal(exact.GetProperty("reaction").GetInt64().Microseconds, simulator.Read(chain.ReactionTime.Max));
            Assert.Equal(exact.GetProperty("reduced_age").GetInt64().Microseconds, simulator.Read(chain.DataAge.Max));
        }
    }
}
