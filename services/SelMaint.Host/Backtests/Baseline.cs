using System.Text.Json.Serialization;
using SelMaint.Contracts.Fitting;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Refits;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Host.Backtests;

internal enum BaselineSource
{
    /// <summary>Too few failures to fit one, and none given.</summary>
    None,
    Given,

    /// <summary>The type weighs no sensors, so it is its own baseline.</summary>
    Design,
    OtherUnits,
    ReplayedUnits,
}

/// <summary>
/// The model behind the age-only policy. A design's own lifetime will not do: it holds for sensors at their baselines,
/// and the wear that they show is not in it. So the same family is fitted without them, if possible to units that are
/// not being replayed.
/// </summary>
/// <param name="Units">How many it was fitted to.</param>
internal sealed record Baseline(BaselineSource Source, [property: JsonIgnore] ComponentType? Type, int? Units = null)
{
    [JsonConverter(typeof(ModelFit.LifetimeConverter))]
    public Lifetime? Lifetime => Type?.Lifetime;

    public static Baseline Given(ModelFile file, string typeId, ComponentType type)
    {
        var given = file.Types.GetValueOrDefault(typeId)
            ?? (
                file.Types.Count == 1
                    ? file.Types.Values.First()
                    : throw new InputException("--baseline", Names.Unknown("type", typeId, file.Types.Keys))
            );
        if (given.Covariates.Count > 0)
        {
            throw new InputException("--baseline", "weighs sensors; fit it with --sensors none");
        }

        var actions = type.Actions.Select(action =>
            given.Actions.FirstOrDefault(other =>
                other.Id == action.Id && (other.On == action.On || other.On == ActionTarget.Any)
            )
                is { } same
                ? action with
                {
                    Effect = same.Effect,
                }
                : action
        );
        return new Baseline(BaselineSource.Given, given with { Actions = [.. actions], Policy = type.Policy });
    }

    public static Baseline Fitted(
        ComponentType type,
        IReadOnlyList<int> positions,
        IReadOnlyList<BacktestAsset> others,
        IReadOnlyList<BacktestAsset> replayed,
        CancellationToken cancellation
    )
    {
        var blind = type with { Covariates = [], PropagatedLifetime = null };
        return type.Covariates.Count == 0
            ? new Baseline(BaselineSource.Design, type)
            : FitTo(others, BaselineSource.OtherUnits)
                ?? FitTo(replayed, BaselineSource.ReplayedUnits)
                ?? new Baseline(BaselineSource.None, null);

        Baseline? FitTo(IReadOnlyList<BacktestAsset> assets, BaselineSource source)
        {
            var histories = assets
                .SelectMany(asset => positions.SelectMany(position => asset.Replay.HistoriesOf(position, blind)))
                .ToList();
            var fit = TypeFit.Of(blind, histories, [TypeFit.FamilyOf(type.Lifetime)], keepActions: false, cancellation);
            return fit is { Model: not null, Report.Data.Failures: >= TypeFit.MinFailures }
                ? new Baseline(source, fit.Type, assets.Count)
                : null;
        }
    }
}
