namespace CompDse.Tests;

/// <summary>Searches of small spaces whose best designs are known.</summary>
public class SearchTests
{
    private static readonly Switch Net = Switch.Named("10.0.0.0/24");
    private static readonly Host Third = Host.Named("third").WithCores(1, 1.GHz);
    private static readonly Platform Two = Platform.Empty.Add(Net).Add(Left, on: Net).Add(Right, on: Net);

    // 4 + 1 and 3 + 2 are the only even split.
    private static readonly Design Jobs = Workload
        .Of(Busy(A, 4), Busy(B, 3), Busy(C, 2), Busy(D, 1))
        .On(Two)
        .MapAll(to: Left);

    // Lengths 1 to 11 add up to 66, and can be split into three times 22.
    private static readonly Experiment Eleven = Experiment
        .From(
            Workload
                .Of(Enumerable.Range(1, 11).Select(n => Busy(Process.Named($"p{n}"), n)))
                .On(Two.Add(Third, on: Net))
                .MapAll(to: Right)
        )
        .VaryMapping();

    public static TheoryData<string> Strategies => [.. SearchStrategy.All.Select(strategy => strategy.Name)];

    [Fact]
    public void A_space_within_the_budget_is_run_whole()
    {
        var results = Experiment.From(Jobs).VaryMapping().Minimise(Design.Makespan).Run();
        Assert.Equal(16, results.Evaluated.Count);
        Assert.Equal(5.Milliseconds, Assert.Single(results.Points).Makespan);
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void A_search_starts_at_the_base_keeps_its_budget_and_repeats_nothing_on_any_number_of_threads(string name)
    {
        var strategy = SearchStrategy.All.Single(known => known.Name == name);
        var search = Eleven.Search(150, seed: 7, strategy: strategy);

        var tried = Tried(search.Run(jobs: 1));
        Assert.Equal(string.Join(' ', Enumerable.Repeat("right", 11)), tried[0]);
        Assert.Equal((150, 150), (tried.Count, tried.Distinct().Count()));
        Assert.Equal(tried, Tried(search.Run(jobs: 5)));
    }

    [Fact]
    public void Another_seed_tries_other_points() =>
        Assert.NotEqual(Tried(Eleven.Search(60, seed: 1).Run()), Tried(Eleven.Search(60, seed: -1).Run()));

    [Fact]
    public void The_default_search_finds_the_even_split_among_177_147_mappings() =>
        Assert.Equal(22.Milliseconds, Eleven.Search(200).Run().Points[0].Makespan);

    [Fact]
    public void The_first_guesses_keep_partners_together_on_a_slow_network()
    {
        var pairs = Enumerable
            .Range(0, 8)
            .Select(n => (Client: Process.Named($"c{n}"), Server: Process.Named($"s{n}")))
            .ToList();
        var workload = Workload.Of(
            pairs.SelectMany(pair =>
                new[]
                {
                    Behaviour.Of(pair.Client).Repeat(5, body => body.Compute(Ms).Write(pair.Server).Read(pair.Server)),
                    Behaviour.Of(pair.Server).Repeat(5, body => body.Read(pair.Client).Compute(Ms).Write(pair.Client)),
                }
            )
        );
        var design = workload.On(Two).MapAll(to: Left).With(Net.Delay, 1.Seconds);
        Assert.Equal(40.Milliseconds, Experiment.From(design).VaryMapping().Search(6).Run().Points[0].Makespan);
    }

    [Fact]
    public void The_start_is_the_value_that_leaves_the_base_as_it_is()
    {
        var search = Experiment
            .From(Jobs.With(Left.Cores, 2))
            .Vary(Left.Cores, [4, 1, 2])
            .Vary(Left.Clock, [2.GHz, 1.GHz])
            .Search(1);
        Assert.Equal(["2 1 GHz"], Tried(search.Run()));
    }

    [Fact]
    public void Two_objectives_give_the_front()
    {
        var cost = Prices.Empty.PerHost(100).PerCore(10).Total;
        var results = Experiment
            .From(Jobs)
            .VaryMapping()
            .Vary(Left.Cores, [1, 2, 3, 4])
            .Minimise(Design.Makespan)
            .Minimise(cost)
            .Run();

        // One host with 1, 2 or 3 cores. A fourth core or a second host gains nothing on the longest job.
        Assert.Equal(
            [(4.0, 130.0), (5, 120), (10, 110)],
            results.Points.Select(point => (point.Makespan / 1.Milliseconds, point.Read(cost)))
        );
    }

    [Fact]
    public void Constraints_bound_the_choice_and_a_cost_is_known_without_a_simulation()
    {
        var cost = Prices.Empty.PerCore(10).Total;
        var cores = Experiment.From(Jobs).Vary(Left.Cores, [1, 2, 3, 4]);
        var affordable = cores.SubjectTo(cost, atMost: 20).Run();
        Assert.Equal((2, 5.Milliseconds), (affordable.Evaluated.Count, affordable.Points[0].Makespan));

        var fastEnough = cores.Minimise(cost).SubjectTo(Design.Makespan, atMost: 5.Milliseconds).Run();
        Assert.Equal(20, fastEnough.Points[0].Read(cost));
        Assert.Equal(10.Milliseconds, cores.Maximise(Design.Makespan).Run().Points[0].Makespan);
    }

    [Fact]
    public void Constraints_that_nothing_meets_give_no_point_and_fail_the_check()
    {
        var results = Experiment.From(Jobs).VaryMapping().SubjectTo(Design.Makespan, atMost: 1.Milliseconds).Run();
        Assert.Empty(results.Points);
        Assert.Contains("at most 1 ms | 5.0000 ms", results.Check().ToString());
        Assert.Contains("nearest", results.ToString());
    }

    [Fact]
    public void Every_evaluated_design_keeps_the_rules_of_placement()
    {
        var results = Experiment.From(Jobs).VaryMapping().Pin(A, to: Right).KeepTogether(A, B).KeepApart(C, D).Run();
        Assert.Equal(2, results.Evaluated.Count);
        Assert.All(results.Evaluated.Select(point => point.Design), design =>
            Assert.True(design.HostOf(A) == Right && design.HostOf(B) == Right && design.HostOf(C) != design.HostOf(D))
        );
        Assert.Equal(8.Milliseconds, results.Points[0].Makespan);
    }

    [Fact]
    public void Rules_that_cannot_be_kept_are_named()
    {
        var mappings = Experiment.From(Jobs).VaryMapping();
        Fails(
            "CDSE3016",
            () => mappings.Pin(A, Left).Pin(B, Right).KeepTogether(A, B).Run(),
            "'a', 'b' are kept together"
        );
        Fails("CDSE3016", () => mappings.KeepApart(A, B, C).Run(), "are not apart");
    }

    [Fact]
    public void A_process_stays_on_the_hosts_that_reach_its_device()
    {
        var device = Endpoint.Named("10.0.1.9:7");
        var field = Switch.Named("10.0.1.0/24");
        var platform = Two.Add(field).Add(Third, on: Net).Link(Left, field).Link(Third, field);
        var search = Experiment
            .From(Workload.Of(Behaviour.Of(A).Write(device), Busy(B, 1)).On(platform).MapAll(to: Left))
            .VaryMapping()
            .Search();
        string[] Hosts(Experiment experiment) =>
            [.. experiment.Run().Evaluated.Select(point => point.Design.HostOf(A).Name).Distinct().Order()];

        Assert.Equal(["left", "third"], Hosts(search));
        Assert.Equal(["right"], Hosts(search.Reach(device, Right)));
        Fails("CDSE3016", () => search.Pin(A, Right).Run(), "10.0.1.9:7");
    }

    [Fact]
    public void A_cost_on_its_limit_is_allowed_and_one_that_nothing_meets_shows_the_cheapest()
    {
        var cost = Prices.Empty.PerCore(0.1).Total;
        var cores = Experiment.From(Jobs.With(Left.Cores, 4)).Vary(Left.Cores, [2, 3, 4]);
        var results = cores.SubjectTo(cost, atMost: 0.3).Run();
        Assert.Matches(@"point +left.cores.*\s.*\s+0 +3 ", results.ToString());
        Assert.Contains("at most 0.1 | 0.2", cores.SubjectTo(cost, atMost: 0.1).Run().Check().ToString());
    }

    [Fact]
    public void Mistakes_in_names_and_values_are_not_passed_by()
    {
        Fails("CDSE3001", () => Experiment.From(Jobs).Vary(A.Host, [Left, Third]).Search().Run(), "at a.host=third");
        Fails("CDSE3006", () => Experiment.From(Jobs).Vary(Left.Cores, [1, 0]).Search().Run());

        var prices = Prices.Empty.PerHost(1).PerHost(2, of: Third);
        var results = Experiment.From(Jobs).Minimise(prices.Total).Run();
        Assert.Contains("'third' has no effect", results.Warnings.Single());
    }

    [Fact]
    public void Pins_and_rules_hold_in_every_mode()
    {
        var one = Mode.Named("one");
        var two = Mode.Named("two");
        var design = Workload
            .Of(Behaviour.Of(A, one), Behaviour.Of(B, one), Behaviour.Of(A, two), Behaviour.Of(B, two))
            .On(Two.Add(Third, on: Net))
            .MapAll(to: Left)
            .Map(A, Right, two);
        var chosen = Assert.Single(Experiment.From(design).VaryMapping().Pin(A).KeepApart(A, B).Run().Evaluated).Design;
        Assert.Equal((Right, Third), (chosen.In(two).HostOf(A), chosen.HostOf(B)));

        var unpinned = Experiment.From(design).VaryMapping().Search().Run();
        Assert.Contains("the start is not the base design", unpinned.Warnings.Single());
    }

    [Fact]
    public void Designs_without_a_route_are_passed_by()
    {
        var design = Workload
            .Of(Behaviour.Of(A).Write(B, cycles: Ms), Behaviour.Of(B).Read(A))
            .On(Two.Add(Third))
            .MapAll(to: Left);

        // Either both processes are on the unconnected host, or each is on one of the other two.
        Assert.Equal(1 + 4, Experiment.From(design).VaryMapping().Search().Run().Evaluated.Count);
    }

    [Fact]
    public void A_budget_of_time_ends_the_search() => Assert.Single(Eleven.Search(time: 1.Nanoseconds).Run().Evaluated);

    [Fact]
    public void A_strategy_of_ones_own_gets_the_budget_and_the_memory_of_the_built_in_ones()
    {
        var results = Eleven.Search(40, strategy: new CustomStrategy(ClimbHill)).Run();
        Assert.Equal(40, Tried(results).Distinct().Count());
        Assert.True(results.Points[0].Makespan < 66.Milliseconds);

        int[] tooShort = [1, 2];
        var faulty = new CustomStrategy(search => search.Evaluate([tooShort]));
        Fails("CDSE3012", () => Eleven.Search(strategy: faulty).Run(), "outside the space");

        static void ClimbHill(SearchContext search)
        {
            var best = search.Start;
            while (!search.IsOver)
            {
                int[] present = [.. best.Point];
                best = search.Evaluate([present, search.Neighbour(present)]).Min(Candidate.BestFirst);
            }
        }
    }

    [Fact]
    public void A_strategy_that_offers_nothing_new_is_stopped()
    {
        var results = Eleven.Search(strategy: new CustomStrategy(RepeatStart)).Run();
        Assert.Single(results.Evaluated);

        static void RepeatStart(SearchContext search)
        {
            int[] start = [.. search.Start.Point];
            while (!search.IsOver)
                search.Evaluate([start]);
        }
    }

    /// <summary>The settings of each evaluated point, in the order of evaluation.</summary>
    private static List<string> Tried(Results results) =>
        [.. results.Evaluated.Select(point => string.Join(' ', point.Settings.Values))];

    private sealed class CustomStrategy(Action<SearchContext> run) : ISearchStrategy
    {
        public string Name => "own";

        public void Search(SearchContext search) => run(search);
    }
}
