namespace CompDse.Tests;

public sealed class ModelFileTests : IDisposable
{
    private const string Outline = "model/outline.compdse";
    private const string Events = "model/production.events";

    private static readonly Model Sample = Derive(Repository.SampleTraces);
    private readonly Scratch _scratch = new();

    public ModelFileTests() => Sample.Save(_scratch["model"]);

    public void Dispose() => _scratch.Dispose();

    private object Run() => Makespan(Model.Load(_scratch["model"]).AsTraced);

    [Fact]
    public void A_model_that_is_loaded_and_saved_is_the_same_text_and_gives_the_same_result()
    {
        Model.Load(_scratch["model"]).Save(_scratch["copy"]);
        Assert.Equal(Scratch.Snapshot(_scratch["model"]), Scratch.Snapshot(_scratch["copy"]));
        Assert.Equal(Makespan(Sample.AsTraced), Run());
    }

    [Fact]
    public void A_checkout_with_carriage_returns_opens_and_can_be_derived_over()
    {
        foreach (var file in Directory.GetFiles(_scratch["model"]))
            _scratch.Edit(file, text => text.ReplaceLineEndings("\r\n"));
        Assert.Equal(Makespan(Sample.AsTraced), Run());
        Derive(Repository.SyntheticTraces).Save(_scratch["model"]);
        Assert.Equal(24, Model.Load(_scratch["model"]).AsTraced.Workload.Processes.Count);
    }

    [Fact]
    public void Any_name_survives_being_stored()
    {
        using var traces = new TraceFolder();
        foreach (var (index, name) in AwkwardNames.All.Index())
        {
            traces.Process(name).Runs(index, index + 1).Sends($"m{index}", index, index + 1);
            traces.Process("reader").Runs(100 + index, 101 + index).Receives($"m{index}", 100 + index, 101 + index);
        }

        traces.Derive().Save(_scratch["awkward"]);
        var loaded = Model.Load(_scratch["awkward"]).AsTraced;
        Assert.Equal(
            AwkwardNames.All.Order(StringComparer.Ordinal),
            loaded.Workload.Channels.Select(channel => channel.Source.Name)
        );
        Assert.Equal(Makespan(traces.Derive().AsTraced), Makespan(loaded));
    }

    [Theory]
    [InlineData(Outline, "compdse-model 1", "compdse-model 3", "CDSE2002", 1, "Update CompDse")]
    [InlineData(Events, "compdse-events 1", "compdse-events 7", "CDSE2002", 1, "version 7")]
    [InlineData(Outline, "compdse-model 1", "<model>", "CDSE2003", 1, "does not begin with")]
    [InlineData(Outline, "link rt", "link rtt", "CDSE3001", 9, "'rt'")]
    [InlineData(Outline, "0/24 delay=", "0/24 dely=", "CDSE3001", 3, "'delay'")]
    [InlineData(Outline, "host rt cores=1x", "host rt cores=0x", "CDSE3006", 6, "'rt'")]
    [InlineData(Outline, "process dose", "process align", "CDSE3002", 12, "twice")]
    [InlineData(Outline, "process dose", "process \"dose", "CDSE2003", 12, "closing quote")]
    [InlineData(Events, "process align\ncompute 855358", "process align\ncompute -1", "CDSE2003", 4, "whole number")]
    [InlineData(Events, "read sequencer 472 14555", "read sequenzer 472 14555", "CDSE3001", 5, "'sequencer'")]
    public void Damage_is_reported_at_its_line(
        string file,
        string good,
        string bad,
        string code,
        int line,
        string mention
    )
    {
        _scratch.Edit(file, text => text.Replace(good, bad));
        var error = Fails(code, Run, mention);
        Assert.Equal(Path.GetFileName(file), Path.GetFileName(error.File));
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData(Outline)]
    [InlineData(Events)]
    public void A_file_that_is_cut_off_anywhere_never_opens(string file)
    {
        var whole = File.ReadAllText(_scratch[file]);
        var random = new Random(1);
        var randomLengths = Enumerable.Range(0, 25).Select(_ => random.Next(whole.Length - 1));
        foreach (var length in randomLengths.Append(whole.Length - 2))
        {
            _scratch.Write(file, whole[..length]);
            Assert.Throws<CompDseException>(Run);
        }
    }

    [Fact]
    public void A_missing_event_file_is_named()
    {
        File.Delete(_scratch[Events]);
        Fails("CDSE2001", Run, "production.events");
    }
}
