namespace CompDse.Tests;

/// <summary>
/// The designs of a <see cref="RandomExperiment"/> with what a workload without tasks can use of the rules for jobs:
/// <c>edf</c>, accelerators that it leaves idle, a capacity, the input rate, a backlog and a chain.
/// </summary>
internal static class RandomReplayExperiment
{
    private static readonly Accelerator Gpu = new("gpu", 4.GHz);
    private static readonly Process First = Process.Named("p0");
    private static readonly Process Server = Process.Named("server");
    private static readonly Channel ToSecond = Channel.Between(First, Process.Named("p1"));

    public static Experiment Create(int seed)
    {
        var choose = new SeededChoices(seed);
        var plain = RandomExperiment.Create(seed);
        var designs = Enumerable
            .Range(0, plain.PointCount)
            .Select(point => Extend(plain.DesignAt(point), choose))
            .ToList();
        var experiment = Experiment
            .From(designs[0])
            .Vary("design", Enumerable.Range(0, designs.Count), (_, index) => designs[index])
            .Measure("busy", Host.Named("h0").Utilisation)
            .Measure("energy", PowerDraw.Empty.PerCore(idle: 1.Watts, busy: 3.Watts).Energy);

        // Without these measures, the engine runs some of the designs as plain replays.
        if (seed % 4 < 2)
            return experiment;

        var chain = Chain.Named("served").Through(Process.Named("q0"), Server);
        return experiment
            .Measure("backlog", ToSecond.Backlog.Mean)
            .Measure("reaction", chain.ReactionTime.Mean)
            .Measure("age", chain.DataAge.Max);
    }

    private static Design Extend(Design design, SeededChoices choose)
    {
        foreach (var host in design.Platform.Hosts)
        {
            if (choose.OneIn(2))
                design = design.On(design.Platform.Change(host, (spec, added) => spec.WithAccelerator(added), Gpu));
            if (choose.OneIn(2))
                design = design.With(host.Scheduler, Scheduler.EarliestDeadline);
        }

        if (choose.OneIn(2))
            return design;

        var requests = Channel.Between(Process.Named("q0"), Server);
        return design.With(Design.InputRate, choose.Share()).With(requests.Capacity, 1);
    }
}
