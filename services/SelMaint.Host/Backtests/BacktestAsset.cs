using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Histories;
using SelMaint.Host.Fitting;

namespace SelMaint.Host.Backtests;

/// <param name="HasTimes">False if the facts' times were made up, to keep the rows of a table in order.</param>
internal sealed record AssetHistory(
    string Id,
    Registration Registration,
    IReadOnlyList<Fact> Facts,
    bool HasTimes,
    DateTimeOffset WatchedUntil = default
);

/// <summary>One asset's facts, put through the fleet's own rules.</summary>
internal sealed class BacktestAsset(AssetHistory history, Design design)
{
    public string Id => history.Id;

    public ReplayedAsset Replay { get; } =
        new(
            new AssetOrigin(design, history.Id, new Registered(history.Registration, "", FirstTimeOf(history))),
            history.Facts,
            history.WatchedUntil
        );

    /// <summary>A warning for each reason why facts do not count.</summary>
    public static IEnumerable<string> NotCounted(List<BacktestAsset> assets) =>
        from asset in assets
        from recorded in asset.Replay.NotCounted
        group recorded.ToContract(asset.Id) by recorded.Verdict into alike
        let first = alike.First()
        let names = new[] { first.Asset, first.Component, first.Action }.OfType<string>().Select(Names.Quote)
        select $"The fleet would not count {alike.Count():N0} of the facts in full, "
            + $"for the reason {EnumOptions.Name(alike.Key)}. The first is of "
            + $"{string.Join(", ", names)} at {first.Time:u}.";

    /// <summary>The cycles in which a component ran, were it of this type.</summary>
    /// <param name="knowsCondition">Whether the condition factor that it was registered with counts.</param>
    public IEnumerable<ReplayedCycle> CyclesOf(int position, ComponentType type, bool knowsCondition) =>
        Replay
            .RunsOf(position, type, knowsCondition)
            .Select(run => new ReplayedCycle(run.To - run.From, run.Failed, AlertIn(run, position)));

    // Where the assets are not listed, the calendar counts from each one's first fact.
    private static DateTimeOffset FirstTimeOf(AssetHistory history) =>
        history.Facts.Select(fact => fact.Time).DefaultIfEmpty().Min();

    private ReplayedAlert? AlertIn(CycleRun run, int position) =>
        run.Crossing is not { } crossing
            ? null
            : new ReplayedAlert(
                Id,
                design.Components[position].Id,
                crossing.Cycle,
                history.HasTimes ? crossing.Time : null,
                crossing.Meter,
                crossing.CycleReliability,
                crossing.Recommend,
                run.CrossedAt - run.From,
                run.To - run.CrossedAt,
                run.Failed
            );
}
