using System.CommandLine;
using System.CommandLine.Parsing;

namespace CompDse.Cli;

/// <summary>
/// The model and the what-if options of a command, read as an experiment whose axes are in the order of the command
/// line.
/// </summary>
internal sealed class WhatIfs
{
    private readonly Argument<string> _model = Tool.PathArgument(
        "MODEL",
        "The folder that 'compdse derive' wrote, or a .uml file."
    );
    private readonly Option<string> _context;

    public WhatIfs(Command command)
    {
        command.Add(_model);
        foreach (var whatIf in WhatIf.All)
            command.AddRepeatable(whatIf.Option, whatIf.Form, whatIf.Help);
        _context = command.AddSingle(
            "--context",
            "NAME",
            "The analysis context of a UML model that has several (default: the first)."
        );
    }

    public Experiment Read(ParseResult parsed)
    {
        var (design, settings) = Settings(parsed);
        return ExperimentOf(design, settings);
    }

    /// <summary>A design must serve all its modes, so they are no axis to choose from.</summary>
    public (Experiment Experiment, List<Mode> Modes) ReadForSearch(ParseResult parsed)
    {
        var (design, settings) = Settings(parsed);
        var modes = settings
            .Where(setting => setting.WhatIf == WhatIf.Mode)
            .SelectMany(setting => setting.Values)
            .Distinct()
            .Select(Mode.Named)
            .ToList();
        modes.ForEach(mode => design.In(mode));
        return (
            ExperimentOf(
                modes is [var first, ..] ? design.In(first) : design,
                settings.Where(setting => setting.WhatIf != WhatIf.Mode)
            ),
            modes
        );
    }

    private static Experiment ExperimentOf(Design design, IEnumerable<WhatIfSetting> settings) =>
        design.Uml is { } model ? UmlWhatIfs.WithListedValues(Vary(design, settings), model) : Vary(design, settings);

    // Repeats for one subject add up to one axis, and naming a subject takes it out of a '*'.
    private static Experiment Vary(Design design, IEnumerable<WhatIfSetting> settings) =>
        settings
            .GroupBy(setting => (setting.WhatIf, setting.Subject))
            .Aggregate(Experiment.From(design), (experiment, axis) =>
            {
                var values = (
                    axis.Any(setting => !setting.FromWildcard) ? axis.Where(setting => !setting.FromWildcard) : axis
                ).SelectMany(setting => setting.Values);
                return axis.Key.WhatIf.Vary(experiment, design, axis.Key.Subject, values);
            });

    private static Design Load(string path, string? context)
    {
        if (UmlWhatIfs.IsUml(path))
            return context is null ? UmlModel.Load(path).Design : UmlModel.Load(path, context).Design;
        if (context is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "--context is for a UML model. Leave it out, or choose a mode with --mode."
            );
        }
        return Model.Load(path).AsTraced;
    }

    private (Design Design, List<WhatIfSetting> Settings) Settings(ParseResult parsed)
    {
        var design = Load(parsed.GetRequiredValue(_model), parsed.GetValue(_context));
        var given = parsed
            .Tokens.Zip(parsed.Tokens.Skip(1))
            .Where(pair => pair.First.Type == TokenType.Option)
            .SelectMany(pair =>
                WhatIf
                    .All.Where(whatIf => whatIf.Option == pair.First.Value)
                    .Select(whatIf => (whatIf, Text: pair.Second.Value))
            )
            .ToList();

        if (design.Uml is not null && given.Find(option => !WhatIf.OfUml.Contains(option.whatIf)).whatIf is { } idle)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{idle.Option} is for a derived model. In a UML model, make the value a $variable, and use --set."
            );
        }

        // Choosing one mode in silence would hide the others.
        if (design.Workload.Modes.Count > 1 && !given.Exists(option => option.whatIf == WhatIf.Mode))
            given.InsertRange(0, design.Workload.Modes.Select(mode => (WhatIf.Mode, mode.Name)));
        var settings = given.SelectMany(option => option.whatIf.Split(option.Text, design)).ToList();
        var lists = settings
            .Where(setting => setting.WhatIf.TakesFractions)
            .Select(setting => string.Join(',', setting.Values))
            .Distinct();
        parsed.Warn(lists.Select(list => Numeral.ListWarning(list)).OfType<Problem>());
        return (design, settings);
    }
}
