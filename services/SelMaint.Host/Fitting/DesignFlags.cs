using System.CommandLine;
using SelMaint.Contracts.Input;
using SelMaint.Domain.Designs;
using SelMaint.Host.Backtests;
using SelMaint.Host.CommandLine;
using SelMaint.Reliability.Maintenance;
using SelMaint.Tables.Assets;
using SelMaint.Tables.LifeData;

namespace SelMaint.Host.Fitting;

/// <param name="Renewals">The design's actions that leave a component new.</param>
internal sealed record DesignedHistories(HistorySet Histories, Dictionary<string, MaintenanceEffect> Renewals);

/// <summary>
/// Reads facts as a fleet of a given design would: with its calendar, interpolation, ranges and starting states.
/// </summary>
internal sealed class DesignFlags
{
    private readonly Option<string> design = new("--design")
    {
        HelpName = "file",
        Description = "Read facts as a fleet of this design would.",
    };
    private readonly Option<string> type = new("--type")
    {
        HelpName = "id",
        Description = "With --design, the component type to fit.",
    };
    private readonly Option<string> assets = new("--assets")
    {
        HelpName = "file",
        Description = "With --design, how the assets started, as for send.",
    };

    public DesignFlags(Command command) => Array.ForEach<Option>([design, type, assets], command.Add);

    /// <returns>Null if no design is given.</returns>
    public DesignedHistories? Read(ParseResult parsed, LifeDataFlags data, string path, CancellationToken cancellation)
    {
        if (parsed.GetValue(design) is not { } designPath)
        {
            var stray = Array.Find([type, assets], option => parsed.GetValue(option) is not null);
            return stray is null ? null : throw new InputException(stray.Name, $"needs {design.Name}");
        }

        var options = data.Options(parsed);
        if (options.Sensors.Count > 0 || options.Ranges is { Count: > 0 })
        {
            throw new InputException(design.Name, "names the sensors and their ranges; drop --sensors and --range");
        }

        var model = ModelFile.Read(designPath);
        var typeId = model.OneType(parsed.GetValue(type));
        var starts = parsed.GetValue(assets) is { } listPath
            ? InputFile.Parse(listPath, bytes => AssetList.Read(bytes, options.Table))
            : null;
        var facts = data.ReadAllUnits(parsed, path, () => throw NotFacts(), model.CountsCalendar, cancellation).Facts!;
        var records = Records.OfFacts(facts, model, typeId, options, starts);
        var fitted = records.Design.Types[typeId];
        return new DesignedHistories(
            HistoriesOf(records, typeId, options.Units),
            fitted
                .Actions.Where(action => action.Effect.Renews)
                .DistinctBy(fitted.NameInHistories)
                .ToDictionary(fitted.NameInHistories, action => action.Effect)
        );
    }

    private static HistorySet HistoriesOf(Records records, string typeId, UnitSelection units)
    {
        var fitted = records.Design.Types[typeId];
        var replayed = records
            .Assets.Where(asset => units.Contains(asset.Id))
            .Select(asset => new BacktestAsset(asset, records.Design))
            .ToList();
        var found = (
            from asset in replayed
            from position in records.Positions
            from history in asset.Replay.HistoriesOf(position, fitted)
            select (Asset: asset.Id, History: history)
        ).ToList();
        if (found.Count == 0)
        {
            throw new InputException("input", $"has no asset with a component of type {Names.Quote(typeId)}");
        }

        return new HistorySet(
            [.. found.Select(each => each.Asset)],
            [.. found.Select(each => each.History)],
            [.. fitted.Covariates.Select(covariate => covariate.Sensor)],
            $"the design's components of type {Names.Quote(typeId)}, on {replayed.Count:N0} of its assets",
            [.. records.Warnings, .. BacktestAsset.NotCounted(replayed)]
        );
    }

    private InputException NotFacts() =>
        new(design.Name, "applies only to facts, which this file is not read as; see --data");
}
