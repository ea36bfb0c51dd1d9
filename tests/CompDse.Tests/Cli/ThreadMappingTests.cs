namespace CompDse.Tests;

/// <summary>Threads that belong to one process, from the column <c>thread_of</c> to a mapping.</summary>
public sealed class ThreadMappingTests : IDisposable
{
    private static readonly Process App = Process.Named("app");
    private static readonly Process Worker = Process.Named("app/worker");
    private static readonly Host Big = Host.Named("big");
    private static readonly Host Small = Host.Named("small");

    private readonly Scratch _scratch = new();
    private readonly string _model;

    /// <summary>
    /// Each thread works for some seconds from the start. Host 'big' has four cores and 'small' has one. The thread
    /// 'logger' exists in two processes.
    /// </summary>
    public ThreadMappingTests()
    {
        WriteHost("big", ("app", "", 1), ("app/worker", "app", 2), ("app/2", "app", 4), ("app/logger", "app", 1));
        WriteHost("small", ("tool", "", 1));
        WriteHost("third", ("db", "", 1), ("db/logger", "db", 1));
        _model = _scratch["App.model"];
        RunTool("derive", _scratch["traces"], "-o", _model).Succeeded();
    }

    private Design Traced => Model.Load(_model).AsTraced;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--map app=small", 9)]
    [InlineData("--map app/2=small", 5)]
    [InlineData("--map app=small --map app/2=big", 5)]
    [InlineData("--map app/2=big --map app=small", 5)]
    [InlineData("--map *=small --map worker=big", 9)]
    [InlineData("--work worker=300%", 6)]
    [InlineData("--work app-2=200%", 8)]
    [InlineData("--work work*=300%", 6)]
    [InlineData("--work */logger=700%", 7)]
    [InlineData("--work *=1000% --work app*=300%", 12)]
    public void A_what_if_reaches_the_threads_that_it_names(string options, double seconds)
    {
        var result = ToolJson(["simulate", _model, .. options.Split(' ')]);

        var point = Assert.Single(result.GetProperty("points").EnumerateArray());
        Assert.Equal(seconds, point.GetProperty("makespan_s").GetDouble(), tolerance: 0.01);
    }

    [Fact]
    public void A_name_that_threads_of_two_processes_have_is_refused()
    {
        var outcome = RunTool("simulate", _model, "--work", "logger=50%");
        Assert.Contains("'logger' may mean 'app/logger', 'db/logger'", outcome.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("app=small", false)]
    [InlineData("worker=small", true)]
    public void Only_a_split_process_gives_a_warning(string mapping, bool isWarned)
    {
        var outcome = RunTool("simulate", _model, "--map", mapping).Succeeded();
        Assert.Equal(isWarned, outcome.Errors.Contains("threads of 'app' share memory", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", 27)]
    [InlineData("--map app=big,small", 2)]
    [InlineData("--map app=big,small --map worker=big,small", 2)]
    [InlineData("--map app=big,small --map worker=big,third", 4)]
    [InlineData("--map app=big,small --map worker=big,small --apart app,worker", 2)]
    [InlineData("--together worker,tool", 9)]
    public void A_search_moves_a_process_as_one(string options, int designs)
    {
        var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var result = ToolJson(["search", _model, "--strategy", "exhaustive", .. words]);
        Assert.Equal(designs, result.GetProperty("search").GetProperty("evaluations").GetInt32());
    }

    [Fact]
    public void A_thread_that_stays_behind_is_part_of_the_identity_and_of_the_code()
    {
        var traced = Traced;
        var threadFirst = traced.Map(Worker, Big).Map(App, Small);

        Assert.Equal(traced.Map(App, Small).Map(Worker, Big).Identity, threadFirst.Identity);
        Assert.NotEqual(traced.Identity, traced.Map(Worker, Big).Identity);
        Assert.Equal(2, threadFirst.Kind.CodeOf(threadFirst).Split(".Map(").Length - 1);
    }

    [Fact]
    public void A_pinned_thread_stays_when_its_process_moves()
    {
        var design = Experiment.From(Traced).Pin(Worker).Vary(App.Host, [Small]).DesignAt(0);

        Assert.Equal("big", design.HostOf(Worker)?.Name);
        Assert.Equal("small", design.HostOf(Process.Named("app/2"))?.Name);
    }

    private void WriteHost(string host, params (string Name, string ThreadOf, int Seconds)[] threads)
    {
        var records = threads.Select(thread =>
            $"0,{thread.Name},start,,,{thread.ThreadOf}\n{thread.Seconds},{thread.Name},end,,,\n"
        );
        var turns = threads.Select((thread, core) => $"0,{thread.Seconds},{thread.Name},running,{core},1000000000\n");
        var folder = Directory.CreateDirectory(_scratch[$"traces/normal/{host}"]).FullName;
        File.WriteAllText(
            $"{folder}/execution.csv",
            "ts,process,location,class,id,thread_of\n" + string.Concat(records)
        );
        File.WriteAllText($"{folder}/status.csv", "start,end,process,state,core,frequency\n" + string.Concat(turns));
    }
}
