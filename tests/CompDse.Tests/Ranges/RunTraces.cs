namespace CompDse.Tests;

/// <summary>Traces of several runs in which processes only compute, one after the other on one core.</summary>
internal sealed class RunTraces : IDisposable
{
    public static readonly Host H = Host.Named("h");

    public TraceFolder Folder { get; } = new();

    /// <summary>A run for each length of the process <c>a</c>.</summary>
    public static RunTraces OfLengths(params decimal[] milliseconds)
    {
        var traces = new RunTraces();
        foreach (var (index, length) in milliseconds.Index())
            traces.Add(index == 0 ? "m" : $"m@{index + 1}", ("a", length));
        return traces;
    }

    public RunTraces Add(string folder, params (string Process, decimal Milliseconds)[] work)
    {
        var start = 0m;
        foreach (var (process, milliseconds) in work)
        {
            var end = start + (1000 * milliseconds);
            var writer = Folder.Process(process, mode: folder).Main(0, end).Runs(start, end);
            if (start > 0)
                writer.Waits(0, start);
            start = end;
        }

        return this;
    }

    /// <returns>The folder of the stored model.</returns>
    public string Save()
    {
        Folder.Derive().Save(Folder.Scratch["model"]);
        return Folder.Scratch["model"];
    }

    /// <summary>The traced design, after the model has been stored and read again.</summary>
    public Design Load() => Model.Load(Save()).AsTraced;

    public void Dispose() => Folder.Dispose();
}
