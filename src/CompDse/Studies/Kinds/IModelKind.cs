namespace CompDse;

/// <summary>
/// All that the pipeline needs to know of one kind of model. Experiments, searches, checks and the runner work through
/// this interface alone.
/// </summary>
internal interface IModelKind
{
    /// <summary>
    /// The measure that every experiment takes, and that a search minimises unless it has an objective.
    /// </summary>
    NamedMeasure PrimaryMeasure { get; }

    /// <summary>
    /// The further measures that every experiment on a design takes, so that a fault is never silent.
    /// </summary>
    IEnumerable<NamedMeasure> StandardMeasuresOf(Design design) => [];

    /// <summary>Whether a design can be printed as C#.</summary>
    bool HasCode { get; }

    /// <summary>Whether a design's run can be written as a timeline.</summary>
    bool HasTimeline { get; }

    /// <summary>A hash of the model that an experiment is about. It ties stored results to that model.</summary>
    string ModelFingerprint(Experiment experiment);

    /// <summary>
    /// A text that only designs with equal results share, leaving the workload aside. Checkpoints are recognised by its
    /// hash, so the text of a released design can never change.
    /// </summary>
    string IdentityOf(Design design);

    /// <summary>The C# expression that declares a design.</summary>
    string CodeOf(Design design);

    /// <summary>
    /// The noun for what a design's code starts from, if a user's axis has replaced the one that the base design has.
    /// </summary>
    string? ReplacedOrigin(Design basis, Design design);

    /// <summary>Why a design reaches no steady state, if its load shows that without a run.</summary>
    Overload? OverloadOf(Design design);

    /// <summary>Whether an error is about one design point, so that its message should name the point.</summary>
    bool IsAboutOnePoint(CompDseException error);

    /// <summary>The warnings about some designs of an experiment, which need no run.</summary>
    IEnumerable<Problem> WarningsAbout(Experiment experiment, IEnumerable<Design> designs);

    /// <summary>The warnings that only the results show.</summary>
    IEnumerable<Problem> WarningsAbout(Results results);

    /// <summary>Makes an evaluator for one thread of a run.</summary>
    /// <param name="experiment">The experiment whose columns the evaluator fills.</param>
    /// <param name="threads">The number of threads that the evaluation of one point may use.</param>
    IEvaluator CreateEvaluator(Experiment experiment, int threads);

    /// <summary>Runs a design again, and keeps what explains its values.</summary>
    /// <returns>
    /// A critical path, the timing of tasks, a prediction or worst cases. The output layer has a view for each.
    /// </returns>
    object Explain(Design design);
}

/// <summary>Gives the values of an experiment's columns for one design after another, on one thread.</summary>
internal interface IEvaluator
{
    /// <summary>
    /// Throws if the design is invalid. A search calls this for every candidate, so it must be quick.
    /// </summary>
    void CheckDesign(Design design);

    /// <summary>Throws if the design is invalid, or a column's measure makes no sense for it.</summary>
    void CheckMeasures(Design design);

    /// <returns>One value for each column.</returns>
    /// <exception cref="CompDseException">The design is invalid, or it is overloaded.</exception>
    object[] Evaluate(Design design);

    /// <summary>Evaluates a design in each run of its model.</summary>
    /// <returns>Null for a model without several runs, which needs <see cref="Evaluate"/>.</returns>
    /// <exception cref="CompDseException">The design is invalid, or it is overloaded.</exception>
    PointSamples? SampleRuns(Design design) => null;
}
