namespace CompDse.Tests;

/// <summary>The warning of a receiver that reads fewer messages than are sent.</summary>
public class UnreadMessageTests
{
    [Fact]
    public void A_slow_reader_is_warned_of_in_the_results_and_their_summary()
    {
        var results = Experiment.From(On(Left, Sender(1000), Receiver(200))).Run();

        const string Text = "800 of 1,000 messages from 'a' to 'b' are never read";
        Assert.Contains($"CDSE3023: {Text}", Assert.Single(results.Warnings));
        Assert.Contains("CDSE3023", results.ToJson());
        Assert.Contains(Text, results.Check().ToString());
    }

    [Fact]
    public void Messages_that_are_all_read_or_that_go_to_an_endpoint_are_not_warned_of()
    {
        var design = On(Left, Sender(3).Write(Stage), Receiver(3));

        Assert.Empty(Experiment.From(design).Run().Warnings);
    }

    [Fact]
    public void A_search_warns_of_a_mode_that_only_a_measure_names_even_if_it_finds_no_design()
    {
        var night = Mode.Named("night");
        var design = On(Left, Sender(1), Receiver(1), Behaviour.Of(A, night).Write(B, cycles: Ms));

        var results = Experiment
            .From(design)
            .Vary(Left.Cores, [1, 2])
            .SubjectTo(Design.Makespan.In(night), atMost: 1.Microseconds)
            .Run();

        Assert.Contains(
            "1 of 1 message from 'a' to 'b' is never read in mode 'night'",
            Assert.Single(results.Warnings)
        );
    }

    private static Behaviour Sender(int messages) =>
        Behaviour.Of(A).Repeat(messages, job => job.Write(B).Sleep(1.Milliseconds));

    private static Behaviour Receiver(int messages) =>
        Behaviour.Of(B).Repeat(messages, job => job.Read(A).Sleep(5.Milliseconds));
}
