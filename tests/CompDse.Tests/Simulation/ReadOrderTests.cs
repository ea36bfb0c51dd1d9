namespace CompDse.Tests;

public class ReadOrderTests
{
    private static readonly Host Roomy = Left.WithCores(4, 1.GHz);

    private static Behaviour Client(Process process, long milliseconds) =>
        Behaviour.Of(process).Write(A, cycles: milliseconds * Ms).Read(A);

    [Fact]
    public void A_relaxed_server_takes_the_request_that_comes_first_with_its_own_work()
    {
        var server = Behaviour.Of(A).Read(B).Write(B, cycles: 2 * Ms).Read(C).Write(C, cycles: Ms);
        var design = On(Roomy, server, Client(B, 5), Client(C, 1));
        AssertEnds(design, 8, 7, 8);
        AssertEnds(design.With(A.Order, ReadOrder.Relaxed), 7, 7, 2);
    }

    [Fact]
    public void A_join_keeps_waiting_for_both_its_inputs()
    {
        var join = Behaviour.Of(A).Repeat(2, round => round.Read(B).Read(C).Write(D));
        Behaviour Source(Process process, long milliseconds) =>
            Behaviour.Of(process).Repeat(2, round => round.Write(A, cycles: milliseconds * Ms));
        var design = On(Roomy, join, Source(B, 5), Source(C, 1), Behaviour.Of(D).Read(A).Read(A));
        AssertEnds(design.With(A.Order, ReadOrder.Relaxed), 10, 10, 2, 10);
    }

    [Fact]
    public void A_message_that_was_put_aside_is_awaited_only_where_it_is_used()
    {
        // For each message of b, a asks c twice and reports to d. The second message of b came in the middle of the
        // first item.
        static Behaviour Finish(Behaviour a) => a.Read(C).Write(Stage).Write(C).Read(C).Write(D);
        var worker = Finish(Finish(Behaviour.Of(A).Read(B).Write(C).Read(B)).Write(C));
        var design = On(
            Roomy,
            worker,
            Behaviour.Of(B).Write(A).Write(A, cycles: 10 * Ms),
            Behaviour.Of(C).Repeat(4, round => round.Read(A).Write(A, cycles: Ms)),
            Behaviour.Of(D).Read(A).Read(A)
        );
        Assert.Equal(13.Milliseconds, Makespan(design));
        Assert.Equal(12.Milliseconds, Makespan(design.With(A.Order, ReadOrder.Relaxed)));
    }

    [Fact]
    public void Relaxing_every_process_neither_deadlocks_nor_loses_work()
    {
        foreach (var design in Enumerable.Range(0, 40).Select(seed => RandomExperiment.Create(seed).DesignAt(0)))
        {
            var relaxedDesign = design;
            foreach (var process in design.Workload.Processes)
                relaxedDesign = relaxedDesign.With(process.Order, ReadOrder.Relaxed);

            var traced = new Simulator();
            var relaxed = new Simulator();
            traced.Run(design);
            relaxed.Run(relaxedDesign);

            for (var channel = 0; channel < design.Workload.Channels.Count; channel++)
                Assert.Equal(traced.Departures(channel).Length, relaxed.Departures(channel).Length);
        }
    }
}
