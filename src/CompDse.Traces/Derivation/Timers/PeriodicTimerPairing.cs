namespace CompDse.Traces;

/// <summary>
/// Gives each handler of a periodic timer its expiry, and finds the timers that a process's events need. It leaves the
/// other triggers and handlers to <see cref="TimerPairing"/>.
/// </summary>
internal sealed class PeriodicTimerPairing(TracedMode mode, Findings findings)
{
    /// <summary>A timer keeps its period if no more than one in this many handlers contradicts that.</summary>
    private const int HandlersPerMisfit = 10;

    /// <summary>Two offsets count as one if they differ by less than this part of the period and a wake-up.</summary>
    private const int PartsOfAPeriod = 10;

    /// <summary>The timers that one thread sets and another thread handles.</summary>
    private readonly HashSet<(TracedHost Host, int Id)> _handledElsewhere = [];

    private readonly long _modeStart = mode.Span.Start;

    public void Pair()
    {
        if (!mode.Calls(CallClass.PeriodicTrigger).Any() && !mode.Calls(CallClass.PeriodicHandler).Any())
            return;

        var triggersById = mode.Calls(CallClass.PeriodicTrigger)
            .Where(trigger => mode[trigger].Amount > 0)
            .ToLookup(trigger => (mode.HostOf(trigger), mode[trigger].Id));
        foreach (var process in mode.Processes)
        {
            var calls = process.Calls;
            var timerCalls = Enumerable.Range(0, calls.Length).Where(index => !calls[index].IsMessage);
            foreach (var callsOfId in timerCalls.GroupBy(index => calls[index].Id))
                PairCallsOfOneId(process, [.. callsOfId], [.. triggersById[(process.Host, callsOfId.Key)]]);
        }

        foreach (var process in mode.Processes)
            PassOnUnpairedCalls(process);
    }

    private static long ToleranceOf(long period) => Math.Min(period / PartsOfAPeriod, Overheads.LongestWakeUp);

    /// <summary>Settings with the same period and nearly the same offset are one timer, which is set anew.</summary>
    private static PeriodicTimer FindOrAddTimer(PeriodicTimers timers, string id, long period, long offset)
    {
        var timer = timers.All.FindLast(known =>
            known.Period == period && known.Id == id && Math.Abs(known.Offset - offset) <= ToleranceOf(period)
        );
        if (timer is null)
        {
            timer = new(id, timers.All.Count, period, offset);
            timers.All.Add(timer);
        }

        return timer;
    }

    /// <param name="process">The process.</param>
    /// <param name="indices">The process's triggers and handlers of the id.</param>
    /// <param name="triggersOnHost">The periodic triggers of the id, in all processes of the host.</param>
    private void PairCallsOfOneId(TracedProcess process, List<int> indices, List<CallRef> triggersOnHost)
    {
        // Each trigger is followed by its handlers, up to the next trigger.
        var calls = process.Calls;
        var handlers = new List<int>();
        List<(int Trigger, List<int> Handlers)> settings = [];
        var handlersWithoutTrigger = handlers;
        foreach (var index in indices)
        {
            if (calls[index].IsTrigger)
            {
                handlers = [];
                settings.Add((index, handlers));
            }
            else
            {
                handlers.Add(index);
            }
        }

        var isPeriodic =
            triggersOnHost.Count > 0 || indices.Exists(index => calls[index].Class == CallClass.PeriodicHandler);
        if (isPeriodic && handlersWithoutTrigger.Count > 0)
            PairWithoutTrigger(process, handlersWithoutTrigger, settings.Count == 0 ? triggersOnHost : []);

        foreach (var (trigger, itsHandlers) in settings)
        {
            if (calls[trigger] is { Class: CallClass.PeriodicTrigger, Amount: > 0 } && itsHandlers.Count > 0)
                AddSetting(process, trigger, itsHandlers, calls[trigger].Amount);
        }
    }

    /// <summary>Pairs the handlers of a timer that was set before the trace began, or by another thread.</summary>
    private void PairWithoutTrigger(TracedProcess process, List<int> handlers, List<CallRef> triggersElsewhere)
    {
        var first = process.Calls[handlers[0]];
        var statedPeriod = first.Amount;
        var earlierTriggers = triggersElsewhere.FindAll(trigger => mode[trigger].Start <= first.Start);
        if (earlierTriggers.Count > 0)
        {
            _handledElsewhere.Add((process.Host, first.Id));
            statedPeriod = mode[earlierTriggers.MaxBy(trigger => mode[trigger].Start)].Amount;
        }

        if (statedPeriod > 0)
        {
            AddSetting(process, trigger: null, handlers, statedPeriod);
        }
        else if (ExpiryFit.EstimatePeriod(TimesOf(process, handlers)) is { } period)
        {
            AddSetting(process, trigger: null, handlers, period);
            Report(
                process,
                first,
                $"was set before the trace began, so its period was estimated as {Period.Seconds(period)} s",
                "If you know the period, give it as the duration of the class 'periodic-handler'."
            );
        }
    }

    private void AddSetting(TracedProcess process, int? trigger, List<int> handlers, long period)
    {
        var calls = process.Calls;
        var firstCall = calls[trigger ?? handlers[0]];

        // The conversion throws for a period that is too long, so no sum below can overflow.
        TraceTimes.ToPicoseconds(period, process.LocationOf(firstCall));
        long? setAt = trigger is null ? null : firstCall.Start;
        var fit = ExpiryFit.Of(TimesOf(process, handlers), period, setAt);

        var firstDelay = Math.Max(0, fit.Expiries[0] - (setAt ?? _modeStart));
        var isEarly = firstDelay < period - ToleranceOf(period);
        var offset = isEarly ? firstDelay : Math.Max(0, firstDelay - period);
        var timer = FindOrAddTimer(process.PeriodicTimers, mode.Vocabulary.IdText(firstCall.Id), period, offset);
        timer.SkipsLateExpiries |= fit.SkipsLateExpiries;

        var setting = new TimerSetting(timer, handlers[0], isEarly ? firstDelay : null);
        if (trigger is { } index)
            Claim(index, CallClass.Trigger);
        else
            process.PeriodicTimers.Untraced.Add(setting);

        foreach (var (handler, expiry) in handlers.Zip(fit.Expiries))
        {
            Claim(handler, CallClass.Handler);
            calls[handler].PartnerInstant = expiry;
        }

        if (fit.Misfits * HandlersPerMisfit > handlers.Count)
        {
            Report(
                process,
                firstCall,
                $"does not keep its period of {Period.Seconds(period)} s in {fit.Misfits} of {handlers.Count} handlers",
                "The model keeps that period. Check the duration and its unit. "
                    + "If the timer is set anew for each expiry, record each setting with the class 'trigger'."
            );
        }

        void Claim(int call, CallClass kind)
        {
            calls[call].Class = kind;
            calls[call].Pairing = Pairing.Periodic;
            process.PeriodicTimers.SettingByCall.Add(call, setting);
        }
    }

    private List<HandlerTimes> TimesOf(TracedProcess process, List<int> handlers) =>
        handlers.ConvertAll(index =>
        {
            var handler = process.Calls[index];
            var previousEnd = index > 0 ? process.Calls[index - 1].End : _modeStart;
            if (process.WaitThatShowsArrival(previousEnd, handler, handler.Start) is not { } blocked)
                return new HandlerTimes(handler.Start, Woken: null, handler.Start);

            return new HandlerTimes(blocked.Start, blocked.End, handler.Start);
        });

    /// <summary>
    /// Makes ordinary calls of the periodic calls that have no counterpart, so that they are reported.
    /// </summary>
    private void PassOnUnpairedCalls(TracedProcess process)
    {
        foreach (ref var call in process.Calls.AsSpan())
        {
            if (call.Class == CallClass.PeriodicHandler)
                call.Class = CallClass.Handler;
            else if (call.Class == CallClass.PeriodicTrigger)
                call.Class = _handledElsewhere.Contains((process.Host, call.Id)) ? CallClass.Other : CallClass.Trigger;
        }
    }

    private void Report(TracedProcess process, in Call call, string problem, string remedy)
    {
        var cause = $"timer '{mode.Vocabulary.IdText(call.Id)}' of '{process.Name}' {problem}";
        findings.Add(ErrorCode.UnpairedTimer, process.LocationOf(call), cause, remedy);
    }
}
