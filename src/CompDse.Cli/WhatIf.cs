namespace CompDse.Cli;

/// <summary>What one option says about one host, process, switch or endpoint.</summary>
internal sealed record WhatIfSetting(WhatIf WhatIf, string Subject, string[] Values, bool FromWildcard);

/// <summary>One kind of what-if option.</summary>
internal sealed class WhatIf
{
    public static readonly WhatIf Mode = Of(
        "--mode MODE",
        "The mode to simulate (default: each of them).",
        null,
        _ => Design.OperationMode,
        value => CompDse.Mode.Named(value.Text)
    );

    public static readonly WhatIf[] OfUml =
    [
        new()
        {
            Option = "--set",
            Form = "VARIABLE=NUMBER",
            Help = "A $variable of a UML model.",
            TakesFractions = true,
            Subjects = design => design.Uml?.Variables.Keys ?? [],
            Vary = (experiment, design, name, texts) =>
                experiment.Vary(design.Uml!.Variable(name), texts.Select(Measures.Number)),
        },
        Of(
            "--replications N",
            "How often a UML model is simulated (default: 10).",
            null,
            _ => Design.Replications,
            Whole
        ),
        Of(
            "--measured-jobs N",
            "The jobs in each of those runs (default: 20000).",
            null,
            _ => Design.MeasuredJobs,
            Whole
        ),
        Of("--run-seed S", "What their chance follows from (default: 1).", null, _ => Design.Seed, Whole),
    ];

    public static readonly WhatIf[] All =
    [
        Mode,
        OfHost("--cores HOST=N", "The number of cores.", host => host.Cores, Whole),
        OfHost(
            "--clock HOST=CLOCK",
            "The cores' frequency, as 125% or 3GHz.",
            host => host.Clock,
            value => Clock.Parse(value.Text)
        ),
        OfHost(
            "--scheduler HOST=POLICY",
            "fifo, rr:2ms, priority or fair, with settings as in fair:slice=3ms:wake=5us.",
            Policy,
            value => value.Text
        ),
        OfHost(
            "--context-switch HOST=TIME",
            "What a core loses when it changes process.",
            host => host.ContextSwitch,
            Time
        ),
        OfProcess(
            "--map PROCESS=HOST",
            "The host of a process.",
            process => process.Host,
            value => value.Design.Platform.Host(value.Text)
        ),
        OfProcess(
            "--affinity PROCESS=CORES",
            "The cores that it may use, as 0+2 or any.",
            process => process.Affinity,
            value => CoreSet.Parse(value.Text)
        ),
        OfProcess(
            "--priority PROCESS=N",
            "Under 'priority': 0 (most urgent) to 255.",
            process => process.Priority,
            Whole
        ),
        OfProcess("--nice PROCESS=N", "Under 'fair': -20 (largest share) to 19.", process => process.Nice, Whole),
        OfProcess(
            "--order PROCESS=ORDER",
            "traced, or relaxed to let it take messages as they come.",
            process => process.Order,
            Order
        ),
        OfProcess("--work PROCESS=PERCENT", "Scale a process's cycles, as in 50%.", process => process.Work, Share),
        Of(
            "--bandwidth SWITCH=RATE",
            "A switch's bandwidth, as 1Gbit/s or 23MB/s.",
            Switches,
            name => Switch.Named(name).Bandwidth,
            Rate
        ),
        Of(
            "--delay SWITCH=TIME",
            "A switch's congestion delay, as in 20us.",
            Switches,
            name => Switch.Named(name).Delay,
            Time
        ),
        Of(
            "--network SWITCH=MODEL",
            "A switch's delay model, as latency-rate or ethernet:1Gbit/s.",
            Switches,
            name => Switch.Named(name).Model,
            Model
        ),
        Of(
            "--environment ENDPOINT=PERCENT",
            "Scale an untraced endpoint's delays.",
            Endpoints,
            name => Endpoint.Named(name).Delays,
            Share
        ),
        .. OfUml,
    ];

    public required string Option { get; init; }

    public required string Form { get; init; }

    public required string Help { get; init; }

    /// <summary>Adds the axis for one subject, given the texts of its values.</summary>
    public required Func<Experiment, Design, string, IEnumerable<string>, Experiment> Vary { get; init; }

    private Func<Design, IEnumerable<string>>? Subjects { get; init; }

    /// <summary>Whether its values may have decimals, so that a comma between two of them may be a slip.</summary>
    public bool TakesFractions { get; private init; }

    public IEnumerable<WhatIfSetting> Split(string text, Design design)
    {
        if (Subjects is null)
            return [new(this, "", Values(text, design), FromWildcard: false)];

        // Names may contain '=' themselves.
        var known = Subjects(design).ToList();
        text = design.Uml is null ? text : text.TrimStart('$');
        var subject = known
            .Where(name => text.StartsWith($"{name}=", StringComparison.Ordinal))
            .MaxBy(name => name.Length)
            ?? text.Split('=')[0];
        if (subject.Length == 0 || text.Length <= subject.Length + 1)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"'{Option} {text}' lacks a name or a value. Write it as {Option} {Form}."
            );
        }

        var values = Values(text[(subject.Length + 1)..], design);
        subject = UnicodeForm.SpeltAsIn(known, subject);
        if (known.Contains(subject))
            return [new(this, subject, values, FromWildcard: false)];
        return subject == "*" && known.Count > 0
            ? known.Select(name => new WhatIfSetting(this, name, values, FromWildcard: true))
            : throw Spelling.Unknown(
                Form.Split('=')[0].ToLowerInvariant(),
                subject,
                known,
                "'compdse inspect' lists the model's names."
            );
    }

    private static WhatIf OfHost<T>(
        string usage,
        string help,
        Func<Host, Parameter<T>> parameter,
        Func<Value, T> parse
    ) => Of(usage, help, Hosts, name => parameter(Host.Named(name)), parse);

    private static WhatIf OfProcess<T>(
        string usage,
        string help,
        Func<Process, Parameter<T>> parameter,
        Func<Value, T> parse
    ) => Of(usage, help, Processes, name => parameter(Process.Named(name)), parse);

    private static WhatIf Of<T>(
        string usage,
        string help,
        Func<Design, IEnumerable<string>>? subjects,
        Func<string, Parameter<T>> parameter,
        Func<Value, T> parse
    )
    {
        var option = usage.Split(' ')[0];
        var form = usage.Split(' ')[1];
        var takesFractions = typeof(T) == typeof(Duration) || typeof(T) == typeof(Ratio);
        return new()
        {
            Option = option,
            Form = form,
            Help = help,
            Subjects = subjects,
            Vary = Vary,
            TakesFractions = takesFractions,
        };

        // Each value is tried at once, so that a bad one is reported before any point runs.
        Experiment Vary(Experiment experiment, Design design, string subject, IEnumerable<string> texts)
        {
            try
            {
                var values = texts.Select(text => parse(new(design, text))).ToList();
                values.ForEach(value => design.With(parameter(subject), value));
                return experiment.Vary(parameter(subject), values);
            }
            catch (CompDseException e)
            {
                throw e.Within(option);
            }
        }
    }

    private string[] Values(string text, Design design)
    {
        // A host or a mode may have a comma in its name, or digits for a name.
        var names = Hosts(design).Concat(design.Workload.Modes.Select(mode => mode.Name)).ToHashSet();
        var whole = UnicodeForm.SpeltAsIn(names, text);
        if (names.Contains(whole))
            return [whole];

        var items = Array.ConvertAll(text.Split(','), item => UnicodeForm.SpeltAsIn(names, item));
        if (items.All(names.Contains))
            return items;

        try
        {
            return Numeral.SplitList(text);
        }
        catch (CompDseException e)
        {
            throw e.Within(Option);
        }
    }

    private static IEnumerable<string> Hosts(Design design) => design.Platform.Topology.Hosts;

    private static IEnumerable<string> Switches(Design design) => design.Platform.Topology.Switches;

    private static IEnumerable<string> Processes(Design design) =>
        design.Workload.Processes.Select(process => process.Name);

    private static IEnumerable<string> Endpoints(Design design) =>
        design.Workload.Endpoints.Select(endpoint => endpoint.Name);

    private static DataRate Rate(Value value) => TextOptions.Rate(value.Text);

    private static Duration Time(Value value) => TextOptions.Time(value.Text);

    private static DelayModel Model(Value value) => new RuleModel(DelayRule.Parse(value.Text));

    private static Ratio Share(Value value) => Ratio.Parse(value.Text);

    // A scheduler's settings are relative to the host's, so the axis has the texts: only they tell its values apart.
    private static Parameter<string> Policy(Host host) =>
        new(host.Scheduler.Name, (design, text) =>
            design.With(
                host.Scheduler,
                new(SchedulerSpec.Parse(text, design.Platform.Host(host.Name).Spec.Scheduler.Spec))
            )
        );

    private static ReadOrder Order(Value value) =>
        value.Text switch
        {
            "traced" => ReadOrder.Traced,
            "relaxed" => ReadOrder.Relaxed,
            _ => throw Spelling.Unknown("order", value.Text, ["traced", "relaxed"]),
        };

    private static int Whole(Value value) =>
        Numeral.TryCount(value.Text, out var number) && number is >= int.MinValue and <= int.MaxValue
            ? (int)number
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{value.Text}' is not a whole number. {Numeral.Doubt(value.Text)}Write one, or several as in 1,2,4."
            );

    /// <summary>The text of one value, and what it is for.</summary>
    private sealed record Value(Design Design, string Text);
}
