using SelMaint.Domain.Alerts;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Tests.InMemory;

/// <summary>
/// One asset, with the rules joined as the services join them: by messages, which wait until a test delivers them.
/// </summary>
internal sealed class Fleet
{
    private readonly Dictionary<string, AlertRecord> alerts = [];
    private readonly List<object> waiting = [];
    private readonly ReplayLimits limits;
    private AssetLedger ledger;
    private Design? design;
    private int ticks;

    public Fleet(ReplayLimits? limits = null)
    {
        this.limits = limits ??= new();
        Store = new AssetStore(Publish);
        Planner = new Planner(Publish, Now);
        Dispatch = new Dispatch(Publish, Now);
        ledger = new AssetLedger(Store.Record, Store, Host, limits);
    }

    public AssetStore Store { get; }

    public ComponentHost Host { get; } = new();

    public Planner Planner { get; }

    public Dispatch Dispatch { get; }

    /// <summary>By default long after every fact.</summary>
    public DateTimeOffset Clock { get; set; } = At(100_000);

    public Design Design => design!;

    public bool IsSettled => waiting.Count == 0;

    public List<object> Published { get; } = [];

    public IEnumerable<Alert> Alerts =>
        alerts.Values.Select(each => each.Alert).OfType<Alert>().OrderBy(each => (each.Time, each.Component));

    public IEnumerable<Verdict> Verdicts => Store.Facts.Select(recorded => recorded.Verdict);

    public static async Task<Fleet> StartAsync(
        Problem? design = null,
        Registration? registration = null,
        double hour = 100_000,
        ReplayLimits? limits = null
    )
    {
        var fleet = new Fleet(limits) { Clock = At(hour) };
        await fleet.RegisterAsync(design ?? PumpDesign(), registration);
        return fleet;
    }

    public async Task<RegistrationOutcome> RegisterAsync(Problem file, Registration? registration = null)
    {
        design ??= new Design("pumps", 1, file);
        var registered = new Registered(registration ?? new Registration("pumps"), "tester", Clock);
        var outcome = await ledger.RegisterAsync(registered, design);
        await SettleAsync();
        return outcome;
    }

    public async Task RedesignAsync(Problem file)
    {
        await FollowAsync();
        await ledger.CatchUpAsync();
        design = new Design("pumps", design!.Version + 1, file);
        await FollowAsync();
    }

    /// <summary>A new process on the same store.</summary>
    public async Task RestartAsync()
    {
        ledger = new AssetLedger(Store.Record, Store, Host, limits);
        await FollowAsync();
    }

    /// <summary>Lets time pass. Like the service, it touches the asset only when that has asked to be woken.</summary>
    public async Task WaitUntilAsync(double hour)
    {
        await MoveClockAsync(hour);
        await SettleAsync();
    }

    public async Task MoveClockAsync(double hour)
    {
        Clock = At(hour);
        if (Store.Record.Schedule?.WakeAt <= Clock)
        {
            await FollowAsync();
        }
    }

    public async Task RemoveAsync()
    {
        await ledger.RemoveAsync("tester");
        await SettleAsync();
    }

    public async Task<OtherTimes> OtherTimesAsync() => new(Store, Store.Record, Design, await ViewAsync(), Clock);

    public Task SealAsync(double hour) => ledger.SealAsync(At(hour));

    public void Post(params IEnumerable<Fact> facts) => Publish(new FactsReceived("tester", [.. facts]));

    public void Post(FactsReceived received) => Publish(received);

    public Task SendAsync(params IEnumerable<Fact> facts)
    {
        Post(facts);
        return SettleAsync();
    }

    public async Task<AssetView> ViewAsync()
    {
        await FollowAsync();
        return (await ledger.ViewAsync())!;
    }

    public async Task<ComponentStatus> PumpAsync(string id) =>
        (await ViewAsync()).Components.Single(component => component.Id == id);

    public IEnumerable<CycleEnd> CyclesOf(string pump) =>
        Store
            .Cycles.Where(each => each.Key.Component == pump)
            .Select(each => each.Value.End)
            .OfType<CycleEnd>()
            .OrderBy(end => end.Time);

    /// <param name="random">If given, messages overtake each other.</param>
    public async Task SettleAsync(Random? random = null)
    {
        while (waiting.Count > 0)
        {
            await DeliverOneAsync(random);
        }
    }

    public async Task DeliverOneAsync(Random? random)
    {
        if (waiting.Count == 0)
        {
            return;
        }

        // Dispatch puts an asset's plan events back in order before it acts on them.
        var index = random?.Next(waiting.Count) ?? 0;
        index = waiting[index] is PlanEvent ? waiting.FindIndex(each => each is PlanEvent) : index;
        var message = waiting[index];
        waiting.RemoveAt(index);
        await HandleAsync(message);
    }

    /// <summary>All that follows from the facts alone, as text.</summary>
    public async Task<string> OutcomeAsync()
    {
        var view = await ViewAsync();
        var standing = Alerts.Where(alert => alert.Status != AlertStatus.Withdrawn);
        return string.Join(
            '\n',
            Json(
                new
                {
                    view.Meter,
                    view.Usage,
                    view.Components,
                    view.Notices,
                    view.RetiredAt,
                }
            ),
            Json(standing.Select(alert => alert with { Revision = 0 })),
            Json(Design.Components.Select(component => CyclesOf(component.Id))),
            Json(Verdicts)
        );
    }

    private DateTimeOffset Now() => Clock.AddSeconds(ticks++);

    private ValueTask FollowAsync() => Store.Record.Registered is null ? default : ledger.FollowAsync(Design, Clock);

    private void Publish(object message)
    {
        // A number that is not finite would fail here, as it would on the bus.
        _ = Json(message);
        Published.Add(message);
        waiting.Add(message);
    }

    private async Task HandleAsync(object message)
    {
        switch (message)
        {
            case FactsReceived received:
                await FollowAsync();
                await ledger.AddAsync([.. RecordedFact.AllOf(received)]);
                break;
            case ReplayDeferred:
                await FollowAsync();
                if (await ledger.CatchUpStepAsync() is { } wait)
                {
                    // Facts that are on their way come first, as they would while it waits.
                    Clock += waiting.Exists(other => other is FactsReceived) ? TimeSpan.Zero : wait;
                    waiting.Add(message);
                }

                break;
            case ConditionChanged report:
                Handle(report);
                break;
            case MissionEnded mission:
                Planner.Handle(mission);
                break;
            case MissionEndRetracted retracted:
                Planner.Handle(retracted);
                break;
            case MaintenanceChanged changed:
                await Dispatch.HandleAsync(changed);
                break;
            case RetirementChanged changed:
                await Dispatch.HandleAsync(changed);
                break;
            case LimitDue:
                break;
            case PlanEvent news:
                await Dispatch.HandleAsync(news);
                break;
            case AlertRaised raised:
                await Dispatch.HandleAsync(raised.Alert, raised.Actions);
                break;
            case AlertChanged changed:
                await Dispatch.HandleAsync(changed.Alert, changed.Actions);
                break;
            default:
                throw new InvalidOperationException($"Nothing handles {message}.");
        }
    }

    private void Handle(ConditionChanged report)
    {
        foreach (var cycle in report.Cycles)
        {
            var id = AlertRules.IdOf(report.Asset, cycle);
            var update = AlertRules.Apply(alerts.GetValueOrDefault(id), report, cycle);
            alerts[id] = update?.Record ?? alerts[id];
            if (update?.Event is { } news)
            {
                Publish(news);
            }
        }
    }
}
