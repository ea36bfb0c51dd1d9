namespace CompDse;

// The further runs of a model. Each is a whole model, in a folder of its own below the typical run's.
public sealed partial class Model
{
    private const string RunsFolder = "runs";

    private List<(int Number, Model Model)> _otherRuns = [];

    internal IReadOnlyList<OtherRun> OtherRuns { get; private set; } = [];

    IReadOnlyList<OtherRun> ITraceFacts.OtherRuns => OtherRuns;

    /// <summary>Makes this model the typical run of several. Its outline must list the others already.</summary>
    internal void AddOtherRuns(List<(int Number, Model Model)> runs)
    {
        _otherRuns = runs;
        OtherRuns = runs.ConvertAll(run => new OtherRun(run.Number, run.Model.AsTraced));
    }

    private static string FolderOfRun(int number) => FormattableString.Invariant($"{RunsFolder}/{number}/");

    private void LoadOtherRuns(string folder)
    {
        var numbers = Outline.Modes.SelectMany(mode => mode.OtherRuns).Distinct().Order();
        AddOtherRuns([.. numbers.Select(number => (number, LoadOtherRun(folder, number)))]);
    }

    private Model LoadOtherRun(string folder, int number)
    {
        var run = Read(new(folder, FolderOfRun(number)));
        if (!run.AsTraced.Workload.Modes.SequenceEqual(AsTraced.Workload.Modes))
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                "this run has other modes than its model. Restore it, or derive the model again.",
                new(Path.Combine(folder, FolderOfRun(number), ModelOutline.FileName))
            );
        }

        return run;
    }

    private IEnumerable<OutputFile> FilesOfOtherRuns() =>
        _otherRuns.SelectMany(run =>
            run.Model.OwnFiles().Select(file => file with { Path = FolderOfRun(run.Number) + file.Path })
        );

    /// <summary>Where the files of one run are.</summary>
    /// <param name="Root">The folder of the whole model, which is written in one transaction.</param>
    /// <param name="Prefix">What comes before the name of each of the run's files.</param>
    private sealed record RunFolder(string Root, string Prefix = "")
    {
        public string PathOf(string fileName) => OutputFolder.PathToRead(Root, Prefix + fileName);
    }
}
