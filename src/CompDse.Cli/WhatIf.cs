using System.Text.RegularExpressions;

namespace CompDse.Cli;

/// <summary>
/// One kind of what-if option, such as <c>--cores HOST=N</c>, which reads its text and adds an axis to an experiment.
/// <c>WhatIf.Options.cs</c> and <c>WhatIf.Tasks.cs</c> list the options.
/// </summary>
internal sealed partial class WhatIf
{
    private const string Wildcard = "*";

    /// <summary>Adds the axis for one subject, given the texts of its values.</summary>
    public delegate Experiment AxisAdder(
        Experiment experiment,
        Design design,
        string subject,
        IEnumerable<string> texts
    );

    /// <summary>The option's name, such as <c>--cores</c>.</summary>
    public required string Option { get; init; }

    /// <summary>The form of the text after the option's name, such as <c>HOST=N</c>.</summary>
    public required string Form { get; init; }

    public required string Help { get; init; }

    public required AxisAdder Vary { get; init; }

    /// <summary>
    /// Whether the values may have decimals, so that a comma in a list may be meant as a decimal sign.
    /// </summary>
    public bool TakesFractions { get; private init; }

    /// <summary>
    /// Lists the names that may precede the equals sign. An option about the whole design has no list.
    /// </summary>
    private Func<Design, IEnumerable<string>>? Subjects { get; init; }

    /// <summary>Chooses among the names that a wildcard matches, if the option does not suit all of them.</summary>
    private Func<Design, List<string>, IEnumerable<string>>? WildcardSubjects { get; init; }

    private bool IsAboutProcesses => Form.StartsWith("PROCESS=", StringComparison.Ordinal);

    /// <summary>Reads the text after the option's name. A wildcard gives one setting for each subject.</summary>
    public IEnumerable<WhatIfSetting> Split(string text, Design design)
    {
        if (Subjects is null)
            return [new(this, Subject: "", SplitValues(text, design))];

        // A variable of a UML model may be written with its dollar sign.
        if (design.Uml is not null)
            text = text.TrimStart('$');

        var knownSubjects = Subjects(design).ToList();
        var writtenSubject = SubjectAtStartOf(text, knownSubjects);
        var valuesStart = writtenSubject.Length + 1;
        if (writtenSubject.Length == 0 || valuesStart >= text.Length)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{Option} {text}' lacks a name or a value. Write it as {Option} {Form}."
            );
        }

        var values = SplitValues(text[valuesStart..], design);
        var subject = UnicodeForm.SpeltAsIn(knownSubjects, writtenSubject);
        if (IsAboutProcesses)
            subject = design.Workload.Groups.FullNameOf(subject);
        if (knownSubjects.Contains(subject))
            return [new(this, subject, values)];

        var kindOfSubject = Form.Split('=')[0].ToLowerInvariant();
        var matching = Matching(subject, knownSubjects, design);
        if (matching.Count == 0)
            throw Spelling.Unknown(kindOfSubject, subject, knownSubjects, "'compdse inspect' lists the model's names.");

        var suited = WildcardSubjects?.Invoke(design, matching).ToList() ?? matching;
        if (suited.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{Option} suits no {kindOfSubject} of this model. Leave it out."
            );
        }

        return suited.Select(name => new WhatIfSetting(this, name, values, Pattern: subject));
    }

    /// <summary>Makes an option that varies a parameter.</summary>
    /// <param name="usage">The option's name and its form, with a space between them.</param>
    /// <param name="help">The option's line in the help.</param>
    /// <param name="subjects">
    /// Lists the names that the option can be about, unless it is about the whole design.
    /// </param>
    /// <param name="parameterOf">Gives the parameter of a subject.</param>
    /// <param name="parse">Reads one value, which may name a part of the design.</param>
    /// <param name="wildcardSubjects">Chooses among the names that a wildcard matches, if not all count.</param>
    private static WhatIf Create<T>(
        string usage,
        string help,
        Func<Design, IEnumerable<string>>? subjects,
        Func<string, Design, Parameter<T>> parameterOf,
        Func<string, Design, T> parse,
        Func<Design, List<string>, IEnumerable<string>>? wildcardSubjects = null
    )
    {
        var words = usage.Split(' ');
        var option = words[0];
        return new()
        {
            Option = option,
            Form = words[1],
            Help = help,
            Subjects = subjects,
            WildcardSubjects = wildcardSubjects,
            Vary = AddAxis,
            TakesFractions = typeof(T) == typeof(Duration) || typeof(T) == typeof(Ratio),
        };

        Experiment AddAxis(Experiment experiment, Design design, string subject, IEnumerable<string> texts)
        {
            try
            {
                var values = texts.Select(text => parse(text, design)).ToList();
                var parameter = parameterOf(subject, design);

                // Each value is tried at once, so that a bad value is reported before any point runs.
                foreach (var value in values)
                    design.With(parameter, value);

                return experiment.Vary(parameter, values);
            }
            catch (CompDseException error)
            {
                throw error.Within(option);
            }
        }
    }

    /// <summary>A name may itself contain an equals sign, so the longest known name that fits is the subject.</summary>
    private static string SubjectAtStartOf(string text, List<string> knownSubjects)
    {
        var fitting = knownSubjects.Where(name => text.StartsWith($"{name}=", StringComparison.Ordinal));
        return fitting.MaxBy(name => name.Length) ?? text.Split('=')[0];
    }

    /// <summary>The subjects that fit a pattern with wildcards. A thread may also fit by its own name.</summary>
    private List<string> Matching(string pattern, List<string> knownSubjects, Design design)
    {
        if (!pattern.Contains(Wildcard, StringComparison.Ordinal))
            return [];

        // A change to every process is meant for the user's programs.
        if (pattern == Wildcard)
            return knownSubjects.FindAll(name => !design.Workload.BackgroundNames.Contains(name));

        var expression = string.Join(".*", pattern.Split(Wildcard).Select(Regex.Escape));
        var regex = new Regex($@"\A{expression}\z", RegexOptions.Singleline | RegexOptions.NonBacktracking);
        return knownSubjects.FindAll(name =>
            regex.IsMatch(name) || (ShortNameOf(name) is { } own && regex.IsMatch(own))
        );

        string? ShortNameOf(string name) =>
            IsAboutProcesses ? design.Workload.Groups.ShortNameOf(design.Workload.IndexOf(Process.Named(name))) : null;
    }

    private string[] SplitValues(string text, Design design)
    {
        // A host or a mode may have a comma in its name, or digits for a name, so names are tried before numbers.
        var modeNames = design.Workload.Modes.Select(mode => mode.Name);
        var names = HostNames(design).Concat(modeNames).ToHashSet();
        var wholeText = UnicodeForm.SpeltAsIn(names, text);
        if (names.Contains(wholeText))
            return [wholeText];

        var items = Array.ConvertAll(text.Split(','), item => UnicodeForm.SpeltAsIn(names, item));
        if (items.All(names.Contains))
            return items;

        try
        {
            return Numeral.SplitList(text);
        }
        catch (CompDseException error)
        {
            throw error.Within(Option);
        }
    }
}
