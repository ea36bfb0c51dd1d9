using System.Globalization;

namespace CompDse.Cli;

/// <summary>What one option says about one host, process, switch or endpoint.</summary>
internal sealed record WhatIfSetting(WhatIf WhatIf, string Subject, string[] Values, bool FromWildcard);

/// <summary>One kind of what-if option.</summary>
internal sealed class WhatIf
{
    public static readonly WhatIf Mode = Of(
        "--mode", "MODE", "The mode to simulate (default: each of them).", null, _ => Design.OperationMode, (_, text) => CompDse.Mode.Named(text));

    public static readonly WhatIf[] All =
    [
        Mode,
        Of("--cores", "HOST=N", "The number of cores.", Hosts, name => Host.Named(name).Cores, (_, text) => Whole(text)),
        Of("--clock", "HOST=CLOCK", "The cores' frequency, as 125% or 3GHz.", Hosts, name => Host.Named(name).Clock, (_, text) => Clock.Parse(text)),
        Of("--scheduler", "HOST=POLICY", "fifo, rr:QUANTUM (rr:2ms) or priority.", Hosts, name => Host.Named(name).Scheduler, (_, text) => Scheduler.Parse(text)),
        Of("--map", "PROCESS=HOST", "The host of a process.", Processes, name => Process.Named(name).Host, (design, text) => design.Platform.Host(text)),
        Of("--priority", "PROCESS=N", "0 (most urgent) to 255; the default is 100.", Processes, name => Process.Named(name).Priority, (_, text) => Whole(text)),
        Of("--work", "PROCESS=PERCENT", "Scale a process's cycles, as in 50%.", Processes, name => Process.Named(name).Work, (_, text) => Ratio.Parse(text)),
        Of("--bandwidth", "SWITCH=RATE", "A switch's bandwidth, as 1Gbit/s or 23MB/s.", Switches, name => Switch.Named(name).Bandwidth, (_, text) => Rate(text)),
        Of("--delay", "SWITCH=TIME", "A switch's congestion delay, as in 20us.", Switches, name => Switch.Named(name).Delay, (_, text) => Time(text)),
        Of("--environment", "ENDPOINT=PERCENT", "Scale an untraced endpoint's delays.", Endpoints, name => Endpoint.Named(name).Delays, (_, text) => Ratio.Parse(text)),
    ];

    public required string Option { get; init; }

    public required string Form { get; init; }

    public required string Help { get; init; }

    /// <summary>Adds the axis for one subject, given the texts of its values.</summary>
    public required Func<Experiment, Design, string, IEnumerable<string>, Experiment> Vary { get; init; }

    private Func<Design, IEnumerable<string>>? Subjects { get; init; }

    public IEnumerable<WhatIfSetting> Split(string text, Design design)
    {
        if (Subjects is null)
            return [new(this, "", Values(text, design), FromWildcard: false)];

        // Names may contain '=' themselves.
        var known = Subjects(design).ToList();
        var subject = known.Where(name => text.StartsWith($"{name}=", StringComparison.Ordinal)).MaxBy(name => name.Length) ?? text.Split('=')[0];
        if (subject.Length == 0 || text.Length <= subject.Length + 1)
            throw new CompDseException(ErrorCode.Usage, $"'{Option} {text}' lacks a name or a value. Write it as {Option} {Form}.");

        var values = Values(text[(subject.Length + 1)..], design);
        if (known.Contains(subject))
            return [new(this, subject, values, FromWildcard: false)];
        return subject == "*" && known.Count > 0
            ? known.Select(name => new WhatIfSetting(this, name, values, FromWildcard: true))
            : throw Spelling.Unknown(Form.Split('=')[0].ToLowerInvariant(), subject, known, "'compdse inspect' lists the model's names.");
    }

    private static WhatIf Of<T>(
        string option, string form, string help, Func<Design, IEnumerable<string>>? subjects, Func<string, Parameter<T>> parameter, Func<Design, string, T> parse)
    {
        return new() { Option = option, Form = form, Help = help, Subjects = subjects, Vary = Vary };

        // Each value is tried at once, so that a bad one is reported before any point runs.
        Experiment Vary(Experiment experiment, Design design, string subject, IEnumerable<string> texts)
        {
            try
            {
                var values = texts.Select(text => parse(design, text)).ToList();
                values.ForEach(value => design.With(parameter(subject), value));
                return experiment.Vary(parameter(subject), values);
            }
            catch (CompDseException e)
            {
                throw e.Within(option);
            }
        }
    }

    // A host or a mode may have a comma in its name.
    private static string[] Values(string text, Design design) =>
        Hosts(design).Concat(design.Workload.Modes.Select(mode => mode.Name)).Contains(text) ? [text] : text.Split(',');

    private static IEnumerable<string> Hosts(Design design) => design.Platform.Topology.Hosts;

    private static IEnumerable<string> Switches(Design design) => design.Platform.Topology.Switches;

    private static IEnumerable<string> Processes(Design design) => design.Workload.Processes.Select(process => process.Name);

    private static IEnumerable<string> Endpoints(Design design) => design.Workload.Endpoints.Select(endpoint => endpoint.Name);

    private static DataRate Rate(string text) => new(UnitScale.Rate.Parse(text));

    private static Duration Time(string text) => new(UnitScale.Time.Parse(text));

    private static int Whole(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new CompDseException(ErrorCode.InvalidValue, $"'{text}' is not a whole number. Write one, or several as in 1,2,4.");
}
