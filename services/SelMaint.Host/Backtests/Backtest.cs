using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Tables.LifeData;

namespace SelMaint.Host.Backtests;

/// <summary>
/// Replays what happened under a design's policies and under age alone, and holds each alert against what followed. The
/// history is taken as it was: nobody acts on the alerts, which is what shows how much life was left after each.
/// </summary>
/// <param name="Threshold">If given, it replaces that of every type.</param>
internal sealed record Backtest(UnitSelection Units, double? Threshold, double? Horizon, ModelFile? GivenBaseline)
{
    // Unless told otherwise, an alert is needless if it would have thrown away this share of a typical life.
    private const double HorizonShare = 0.25;

    public BacktestResult Run(Records records, CancellationToken cancellation)
    {
        var design = records.Design.Definition.WorkedOut(cancellation);
        var assets = records.Assets.ToLookup(
            asset => Units.Contains(asset.Id),
            asset =>
            {
                cancellation.ThrowIfCancellationRequested();
                return new BacktestAsset(asset, records.Design);
            }
        );
        List<BacktestAsset> replayed = assets[true].Any() ? [.. assets[true]] : throw Units.NothingLeft();
        List<TypeBacktest> types =
        [
            .. from position in records.Positions
            group position by design.Components[position].Type into alike
            let type = WithThreshold(design.Types[alike.Key])
            where type is { Policy: not null, Lifetime: not PerMissionLifetime }
            select OfType(alike.Key, type, [.. alike], replayed, [.. assets[false]], cancellation),
        ];
        return types.Count > 0
            ? new BacktestResult(
                replayed.Count,
                types,
                [.. records.Warnings, .. BacktestAsset.NotCounted(replayed), .. types.SelectMany(Doubts)]
            )
            : throw new InputException(
                "--threshold",
                "is needed: none of the chosen components has a policy and a lifetime that wears with usage"
            );
    }

    private static IEnumerable<string> Doubts(TypeBacktest result)
    {
        var type = $"Type {Names.Quote(result.Type)}";
        if (result.Failures == 0)
        {
            yield return $"{type} has no failures to warn of. If each unit failed at its last reading, "
                + "give --run-to-failure.";
        }

        if (result.Design.TooLate > result.Design.Warned)
        {
            yield return $"{type}: most alerts come only with the reading at the failure. An alert needs a reading, "
                + "so these may be too far apart.";
        }
    }

    private ComponentType WithThreshold(ComponentType type) =>
        Threshold is null ? type : type with { Policy = new Policy(Threshold, type.Policy?.Cycles) };

    private TypeBacktest OfType(
        string id,
        ComponentType type,
        int[] positions,
        List<BacktestAsset> replayed,
        List<BacktestAsset> others,
        CancellationToken cancellation
    )
    {
        var cycles = CyclesUnder(type, knowsCondition: true);
        var failed = cycles.FindAll(cycle => cycle.Failed);
        var horizon = Horizon
            ?? HorizonShare
                * (failed.Count > 0 ? failed : cycles).Select(cycle => cycle.Usage).DefaultIfEmpty().Average();
        var baseline = GivenBaseline is null
            ? Baseline.Fitted(type, positions, others, replayed, cancellation)
            : Baseline.Given(GivenBaseline, id, type);
        return new TypeBacktest(
            id,
            type.Policy!.Threshold!.Value,
            horizon,
            replayed.Count * positions.Length,
            failed.Count,
            Score.Of(cycles, horizon),
            baseline.Type is null ? null : Score.Of(CyclesUnder(baseline.Type, knowsCondition: false), horizon),
            baseline,
            [.. cycles.Select(cycle => cycle.Alert).OfType<ReplayedAlert>()]
        );

        List<ReplayedCycle> CyclesUnder(ComponentType model, bool knowsCondition) =>
            [
                .. replayed.SelectMany(asset =>
                    positions.SelectMany(position => asset.CyclesOf(position, model, knowsCondition))
                ),
            ];
    }
}
