namespace CompDse.Cli;

// The list of the what-if options. A new option is one entry in All.
internal sealed partial class WhatIf
{
    public static readonly WhatIf Mode = OfDesign(
        "--mode MODE",
        "The mode to simulate (default: each of them).",
        Design.OperationMode,
        CompDse.Mode.Named
    );

    /// <summary>The options that only a UML model takes.</summary>
    public static readonly WhatIf[] OnlyOfUml =
    [
        new()
        {
            Option = "--set",
            Form = "VARIABLE=NUMBER",
            Help = "A $variable of a UML model.",
            TakesFractions = true,
            Subjects = design => design.Uml?.Variables.Keys ?? [],
            Vary = VaryUmlVariable,
        },
        OfDesign(
            "--measured-jobs N",
            "The jobs in each run of a UML model (default: 20000).",
            Design.MeasuredJobs,
            ParseWhole
        ),
    ];

    /// <summary>The options that a UML model takes. Tasks with random draws take the first two as well.</summary>
    public static readonly WhatIf[] OfUml =
    [
        OfDesign(
            "--replications N",
            "How often a model with random draws is simulated (default: 10).",
            Design.Replications,
            ParseWhole
        ),
        OfDesign("--run-seed S", "The seed of those draws (default: 1).", Design.Seed, ParseWhole),
        .. OnlyOfUml,
    ];

    /// <summary>Every option, in the order of the help.</summary>
    public static readonly WhatIf[] All =
    [
        Mode,
        OfHost("--cores HOST=N", "The number of cores.", host => host.Cores, ParseWhole),
        OfHost("--clock HOST=CLOCK", "The cores' frequency, as 125% or 3GHz.", host => host.Clock, Clock.Parse),
        OfHost(
            "--scheduler HOST=POLICY",
            $"{SchedulerDefinition.Choices("2ms")}, with settings as in fair:slice=3ms:wake=5us.",
            SchedulerAsText,
            text => text
        ),
        OfHost(
            "--context-switch HOST=TIME",
            "What a core loses when it changes process.",
            host => host.ContextSwitch,
            TextOptions.Time
        ),
        Create(
            "--map PROCESS=HOST",
            "The host of a process with its threads, or of one thread.",
            ProcessNames,
            (name, _) => Process.Named(name).Host,
            (text, design) => design.Platform.Host(text),
            WithoutFollowers
        ),
        OfProcess(
            "--affinity PROCESS=CORES",
            "The cores that it may use, as 0+2 or any.",
            process => process.Affinity,
            CoreSet.Parse
        ),
        OfProcess(
            "--priority PROCESS=N",
            "Under 'priority': 0 (most urgent) to 255.",
            process => process.Priority,
            ParseWhole
        ),
        OfProcess("--nice PROCESS=N", "Under 'fair': -20 (largest share) to 19.", process => process.Nice, ParseWhole),
        OfProcess(
            "--order PROCESS=ORDER",
            "traced, or relaxed to let it take messages as they come.",
            process => process.Order,
            ParseOrder
        ),
        OfProcess(
            "--work PROCESS=PERCENT",
            "Scale a process's cycles, as in 50%.",
            process => process.Work,
            Ratio.Parse
        ),
        OfSwitch(
            "--bandwidth SWITCH=RATE",
            "A switch's bandwidth, as 1Gbit/s or 23MB/s.",
            networkSwitch => networkSwitch.Bandwidth,
            TextOptions.Rate
        ),
        OfSwitch(
            "--delay SWITCH=TIME",
            "A switch's congestion delay, as in 20us.",
            networkSwitch => networkSwitch.Delay,
            TextOptions.Time
        ),
        OfSwitch(
            "--network SWITCH=MODEL",
            "A switch's delay model, as latency-rate or ethernet:1Gbit/s.",
            networkSwitch => networkSwitch.Model,
            ParseDelayModel
        ),
        OfEndpoint(
            "--environment ENDPOINT=PERCENT",
            "Scale an untraced endpoint's delays.",
            endpoint => endpoint.Delays,
            Ratio.Parse
        ),
        .. OfTasks(),
        .. OfUml,
    ];

    private static WhatIf OfDesign<T>(string usage, string help, Parameter<T> parameter, Func<string, T> parse) =>
        Create(usage, help, subjects: null, (_, _) => parameter, (text, _) => parse(text));

    private static WhatIf OfHost<T>(
        string usage,
        string help,
        Func<Host, Parameter<T>> parameterOf,
        Func<string, T> parse
    ) => Create(usage, help, HostNames, (name, _) => parameterOf(Host.Named(name)), (text, _) => parse(text));

    private static WhatIf OfProcess<T>(
        string usage,
        string help,
        Func<Process, Parameter<T>> parameterOf,
        Func<string, T> parse
    ) => Create(usage, help, ProcessNames, (name, _) => parameterOf(Process.Named(name)), (text, _) => parse(text));

    private static WhatIf OfSwitch<T>(
        string usage,
        string help,
        Func<Switch, Parameter<T>> parameterOf,
        Func<string, T> parse
    ) => Create(usage, help, SwitchNames, (name, _) => parameterOf(Switch.Named(name)), (text, _) => parse(text));

    private static WhatIf OfEndpoint<T>(
        string usage,
        string help,
        Func<Endpoint, Parameter<T>> parameterOf,
        Func<string, T> parse
    ) => Create(usage, help, EndpointNames, (name, _) => parameterOf(Endpoint.Named(name)), (text, _) => parse(text));

    private static IEnumerable<string> HostNames(Design design) => design.Platform.Topology.Hosts;

    private static IEnumerable<string> SwitchNames(Design design) => design.Platform.Topology.Switches;

    private static IEnumerable<string> ProcessNames(Design design) =>
        design.Workload.Processes.Select(process => process.Name);

    /// <summary>Leaves out the threads that move anyway, as their process is among the names.</summary>
    private static IEnumerable<string> WithoutFollowers(Design design, List<string> names)
    {
        var workload = design.Workload;
        var named = names.ConvertAll(name => workload.IndexOf(Process.Named(name)));
        var followers = named.SelectMany(workload.Groups.FollowersOf).Where(design.FollowsItsLeader);
        return named.Except(followers).Select(process => workload.Processes[process].Name);
    }

    private static IEnumerable<string> EndpointNames(Design design) =>
        design.Workload.Endpoints.Select(endpoint => endpoint.Name);

    private static Experiment VaryUmlVariable(
        Experiment experiment,
        Design design,
        string name,
        IEnumerable<string> texts
    ) => experiment.Vary(design.Uml!.Variable(name), texts.Select(Measures.Number));

    /// <summary>
    /// The text of a scheduler gives only the settings that differ from the host's. The axis therefore has the texts as
    /// its values, since only they tell the values apart.
    /// </summary>
    private static Parameter<string> SchedulerAsText(Host host)
    {
        return new(host.Scheduler.Name, Apply);

        Design Apply(Design design, string text)
        {
            var current = design.Platform.Host(host.Name).Spec.Scheduler.Spec;
            var scheduler = new Scheduler(SchedulerSpec.Parse(text, current));
            return design.With(host.Scheduler, scheduler);
        }
    }

    private static DelayModel ParseDelayModel(string text) => new RuleModel(DelayRule.Parse(text));

    private static ReadOrder ParseOrder(string text) =>
        text switch
        {
            "traced" => ReadOrder.Traced,
            "relaxed" => ReadOrder.Relaxed,
            _ => throw Spelling.Unknown("order", text, ["traced", "relaxed"]),
        };

    private static int ParseWhole(string text)
    {
        if (Numeral.TryCount(text, out var number) && number is >= int.MinValue and <= int.MaxValue)
            return (int)number;

        throw new CompDseException(
            ErrorCode.InvalidValue,
            $"'{text}' is not a whole number. {Numeral.ExplainMarks(text)}Write one, or several as in 1,2,4."
        );
    }
}
