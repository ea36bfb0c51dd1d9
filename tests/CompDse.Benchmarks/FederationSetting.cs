namespace CompDse.Benchmarks;

/// <summary>A federation of two federates that is both predicted and run for real.</summary>
/// <param name="Name">The description in the table of results.</param>
/// <param name="Federates">The two federates.</param>
/// <param name="DelayMilliseconds">The time that each message takes.</param>
/// <param name="Lookahead">The lookahead as a share of the simulated time.</param>
/// <param name="SharesACore">Whether both federates run on one core.</param>
/// <param name="HasRandomEventTimes">Whether the events fall at random times, and not in even steps.</param>
internal sealed record FederationSetting(
    string Name,
    Federate[] Federates,
    double DelayMilliseconds,
    double Lookahead,
    bool SharesACore = false,
    bool HasRandomEventTimes = false
)
{
    private const double CallbackMilliseconds = 0.5;

    private static readonly FederationSetting PapersCounts = new(
        "the paper's counts, no lookahead, 4 ms delay",
        [
            MakeFederate("a", sent: 163, advances: 741, received: 208, retrieveMs: 1, processMs: 2),
            MakeFederate("b", sent: 208, advances: 580, received: 163, retrieveMs: 1, processMs: 2),
        ],
        DelayMilliseconds: 4,
        Lookahead: 0
    );

    public static FederationSetting[] All { get; } =
    [
        PapersCounts,
        new(
            "unequal work, a lookahead of 1%, 10 ms delay",
            [
                MakeFederate("a", sent: 100, advances: 400, received: 200, retrieveMs: 2, processMs: 8),
                MakeFederate("b", sent: 200, advances: 600, received: 100, retrieveMs: 1, processMs: 3),
            ],
            DelayMilliseconds: 10,
            Lookahead: 0.01
        ),
        new(
            "both on one core, in lockstep, no delay",
            [
                MakeFederate("a", sent: 150, advances: 400, received: 50, retrieveMs: 1, processMs: 5),
                MakeFederate("b", sent: 50, advances: 400, received: 150, retrieveMs: 2, processMs: 3),
            ],
            DelayMilliseconds: 0,
            Lookahead: 0,
            SharesACore: true
        ),
        PapersCounts with
        {
            Name = "the first, with events at random times",
            HasRandomEventTimes = true,
        },
    ];

    private static Federate MakeFederate(
        string name,
        int sent,
        int advances,
        int received,
        double retrieveMs,
        double processMs
    ) =>
        Federate
            .Named(name, sent, advances, received)
            .WithDemands(Demand(retrieveMs), Demand(processMs), Demand(CallbackMilliseconds));

    /// <summary>A normal distribution whose deviation is a fifth of its mean.</summary>
    private static Distribution Demand(double milliseconds) =>
        Distribution.Normal(milliseconds.Milliseconds, (milliseconds / 5).Milliseconds);
}
