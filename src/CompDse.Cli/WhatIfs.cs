using System.CommandLine;
using System.CommandLine.Parsing;

namespace CompDse.Cli;

/// <summary>
/// The model and the what-if options of a command, read as an experiment whose axes are in the order of the command
/// line.
/// </summary>
internal sealed class WhatIfs
{
    private readonly Argument<string> _model;

    /// <summary>The option for a UML model's context, or null if the command takes no UML model.</summary>
    private readonly Option<string>? _context;

    public WhatIfs(Command command, bool takesUml = true)
    {
        _model = Tool.PathArgument(
            "MODEL",
            $"The folder that 'compdse derive' wrote{(takesUml ? ", a .uml file" : "")}, or an Amalthea model."
        );
        command.Add(_model);
        foreach (var whatIf in takesUml ? WhatIf.All : WhatIf.All.Except(WhatIf.OnlyOfUml))
            command.AddRepeatable(whatIf.Option, whatIf.Form, whatIf.Help);
        if (!takesUml)
            return;

        _context = command.AddSingle(
            "--context",
            "NAME",
            "The analysis context of a UML model that has several (default: the first)."
        );
    }

    public Experiment Read(ParseResult parsed)
    {
        var design = LoadDesign(parsed);
        return BuildExperiment(design, ReadSettings(parsed, design));
    }

    /// <summary>
    /// Reads the experiment for a search. A design must serve all its modes, so the modes are returned by themselves
    /// and are no axis to choose from.
    /// </summary>
    public (Experiment Experiment, List<Mode> Modes) ReadForSearch(ParseResult parsed)
    {
        var design = LoadDesign(parsed);
        var settings = ReadSettings(parsed, design);

        var modeNames = settings.Where(IsMode).SelectMany(setting => setting.Values).Distinct();
        var modes = modeNames.Select(Mode.Named).ToList();

        // Putting the design into each mode refuses any mode that the model does not have.
        var designInEachMode = modes.ConvertAll(mode => design.In(mode));
        var baseDesign = designInEachMode.FirstOrDefault(design);

        var experiment = BuildExperiment(baseDesign, settings.FindAll(setting => !IsMode(setting)));
        return (experiment, modes);

        static bool IsMode(WhatIfSetting setting) => setting.WhatIf == WhatIf.Mode;
    }

    /// <summary>Settings that repeat an option for one subject, such as a host, add up to one axis.</summary>
    private static Experiment BuildExperiment(Design design, List<WhatIfSetting> settings)
    {
        var experiment = Experiment.From(design);
        foreach (var axis in settings.GroupBy(setting => (setting.WhatIf, setting.Subject)))
        {
            var (whatIf, subject) = axis.Key;
            experiment = whatIf.Vary(experiment, design, subject, ValuesOfAxis([.. axis]));
        }

        var umlModel = design.Uml;
        return umlModel is null ? experiment : AddAxesOfFile(experiment, umlModel);
    }

    /// <summary>
    /// A subject gets the values of the settings that name it most exactly, and not those for <c>*</c>.
    /// </summary>
    private static IEnumerable<string> ValuesOfAxis(List<WhatIfSetting> settings)
    {
        var highest = settings.Max(setting => setting.Precedence);
        return settings.Where(setting => setting.Precedence == highest).SelectMany(setting => setting.Values);
    }

    /// <summary>
    /// Makes an axis of each variable for which a UML file lists several values, unless the command line has set that
    /// variable.
    /// </summary>
    private static Experiment AddAxesOfFile(Experiment experiment, UmlModel model)
    {
        foreach (var (name, values) in model.Given)
        {
            var isSet = experiment.Axes.Any(axis => axis.Name == name);
            if (values.Length > 1 && !isSet)
                experiment = experiment.Vary(model.Variable(name), values);
        }

        return experiment;
    }

    private static List<WhatIfSetting> ReadSettings(ParseResult parsed, Design design)
    {
        var options = GivenOptions(parsed);
        if (design.Uml is not null)
            RefuseOptionsOfDerivedModels(options);

        // Without --mode, every mode is run, since choosing one in silence would hide the others.
        var modes = design.Workload.Modes;
        if (modes.Count > 1 && !options.Exists(option => option.WhatIf == WhatIf.Mode))
            options.InsertRange(0, modes.Select(mode => new GivenOption(WhatIf.Mode, mode.Name)));

        var settings = options.SelectMany(option => option.WhatIf.Split(option.Text, design)).ToList();
        WarnOfDecimalCommas(parsed, settings);
        return settings;
    }

    /// <summary>The what-if options in the order of the command line, which only the parser's tokens keep.</summary>
    private static List<GivenOption> GivenOptions(ParseResult parsed)
    {
        var options = new List<GivenOption>();
        foreach (var (token, nextToken) in parsed.Tokens.Zip(parsed.Tokens.Skip(1)))
        {
            if (token.Type != TokenType.Option)
                continue;

            var whatIf = WhatIf.All.FirstOrDefault(known => known.Option == token.Value);
            if (whatIf is not null)
                options.Add(new(whatIf, nextToken.Value));
        }

        return options;
    }

    private static void RefuseOptionsOfDerivedModels(List<GivenOption> options)
    {
        var misplaced = options.Find(option => !WhatIf.OfUml.Contains(option.WhatIf));
        if (misplaced is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{misplaced.WhatIf.Option} is for a derived model. In a UML model, make the value a $variable, "
                    + "and use --set."
            );
        }
    }

    /// <summary>Warns of a list of values that may have been meant as one number with a decimal comma.</summary>
    private static void WarnOfDecimalCommas(ParseResult parsed, List<WhatIfSetting> settings)
    {
        var fractionalSettings = settings.Where(setting => setting.WhatIf.TakesFractions);
        var valueLists = fractionalSettings.Select(setting => string.Join(',', setting.Values)).Distinct();
        parsed.Warn(valueLists.Select(list => Numeral.ListWarning(list)).OfType<Problem>());
    }

    private Design LoadDesign(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(_model);
        var context = _context is null ? null : parsed.GetValue(_context);
        var options = new ImportOptions(warning => parsed.Warn([warning]), context);

        // A UML file is known by its extension here, so that its own reader says what is wrong with its content.
        if (_context is not null && Importers.FindByPath(path) is IImporter<UmlModel> umlImporter)
            return umlImporter.Read(path, options).Design;

        if (options.Context is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "--context is for a UML model. Leave it out, or choose a mode with --mode."
            );
        }

        return Importers.LoadModel(path, options).AsTraced;
    }

    /// <summary>One use of a what-if option on the command line, with the text that follows it.</summary>
    private sealed record GivenOption(WhatIf WhatIf, string Text);
}
