using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Maintenance;
using SelMaint.Tables.LifeData;
using SelMaint.Tables.Values;
using ComponentHistory = SelMaint.Reliability.Fitting.Histories.History;

namespace SelMaint.Host.Backtests;

/// <summary>A file's facts or histories, as assets of a design.</summary>
/// <param name="Positions">The components that the backtest is about.</param>
internal sealed record Records(
    Design Design,
    IReadOnlyList<AssetHistory> Assets,
    IReadOnlyList<int> Positions,
    IReadOnlyList<string> Warnings
)
{
    private const string DesignId = "backtest";

    /// <summary>Each unit of a table is an asset with one component.</summary>
    public static Records OfTable(HistorySet table, ModelFile model, string typeId)
    {
        var done = table
            .Histories.SelectMany(history => history.Events)
            .Where(step => step.Kind == HistoryEventKind.Maintenance)
            .Select(step => step.Name)
            .Distinct()
            .ToList();
        var type = model.Design is null ? WithRenewals(model.Types[typeId], done) : model.Types[typeId];
        var known = type.Actions.Select(action => action.Id).ToList();
        var ids = done.ToDictionary(
            name => name,
            name =>
                known.Contains(name)
                    ? name
                    : known.Find(id => id.Equals(name, StringComparison.OrdinalIgnoreCase))
                        ?? throw new InputException(
                            $"type {Names.Quote(typeId)}",
                            $"lacks what the histories name: {Names.Unknown("action", name, known)}"
                        )
        );
        var assets = table.Units.Zip(table.Histories, (unit, history) =>
            new AssetHistory(
                unit,
                new Registration(DesignId, history.Start.Age, [new StartingState(typeId, history.Start.Age)]),
                [.. FactsOf(unit, typeId, history, ids)],
                HasTimes: false
            )
        );
        return new Records(DesignOf(typeId, type, [typeId]), [.. assets], [0], table.Warnings);
    }

    /// <param name="starts">Assets as they are registered; null if all start as the design says, at meter 0.</param>
    public static Records OfFacts(
        IReadOnlyList<Fact> facts,
        ModelFile model,
        string? typeId,
        LifeDataOptions options,
        IReadOnlyDictionary<string, JsonObject>? starts
    )
    {
        var design = model.Design is { } given ? new Design(DesignId, 1, given) : DesignFor(facts, model, options);
        var positions = Chosen(design, typeId is null ? null : model.OneType(typeId), options.Components);
        var byAsset = facts.ToLookup(fact => fact.Asset);
        var end = facts.Select(fact => fact.Time).DefaultIfEmpty().Max();

        // By the calendar an asset with no facts has run without failing, and leaving it out would bias the result.
        var silent = design.CountsCalendar ? starts?.Keys : null;
        var ids = byAsset.Select(asset => asset.Key).Union(silent ?? []).Order(StringComparer.Ordinal);
        var designs = starts
            ?.Where(start => options.Units.Contains(start.Key))
            .Select(start => (string?)start.Value["design"])
            .Distinct()
            .ToList();
        if (designs is { Count: > 1 })
        {
            throw new InputException("--assets", "lists assets of several designs; choose those of one with --units");
        }

        List<AssetHistory> assets =
        [
            .. from id in ids
            let start = starts?.GetValueOrDefault(id)
            where starts is null || (start is not null && designs!.Contains((string?)start["design"]))
            let ends = options.RunToFailure && byAsset.Contains(id)
                ? Failures(id, byAsset[id], positions.Select(position => design.Components[position].Id))
                : []
            select new AssetHistory(
                id,
                RegistrationOf(id, start, design),
                [.. byAsset[id], .. ends],
                HasTimes: true,
                WatchedUntil: end
            ),
        ];
        var unlisted = byAsset.Count(asset => starts?.ContainsKey(asset.Key) == false);
        return new Records(
            design,
            assets,
            positions,
            unlisted > 0 ? [$"Left out {unlisted:N0} of the assets, which --assets does not list."] : []
        );
    }

    private static Registration RegistrationOf(string asset, JsonObject? start, Design design)
    {
        if (start is null)
        {
            return new Registration(DesignId);
        }

        var input = new JsonInput(JsonSerializer.SerializeToElement(start), name: $"--assets, {Names.Quote(asset)}");
        return Registrations.Read(input, design, input.Optional("since")?.Time(allowsDate: true));
    }

    private static List<Fact> Failures(string asset, IEnumerable<Fact> facts, IEnumerable<string> components)
    {
        var end = facts.Max(fact => fact.Time);
        var reported = facts
            .Where(fact => fact.Kind == FactKind.Failure && fact.Time == end)
            .Select(fact => fact.Component!);
        return [.. components.Except(reported).Select(id => new Fact(asset, end, FactKind.Failure) { Component = id })];
    }

    private static List<int> Chosen(Design design, string? typeId, IReadOnlyList<string> named)
    {
        var components = design.Components;
        var positions = named is [] or [LifeDataOptions.All]
            ? Enumerable.Range(0, components.Count)
            : named
                .Distinct()
                .Select(id =>
                    design.TryFind(id, out var position)
                        ? position
                        : throw new InputException(
                            "--components",
                            Names.Unknown("component", id, components.Select(component => component.Id))
                        )
                );
        return [.. positions.Where(position => (typeId ?? components[position].Type) == components[position].Type)];
    }

    private static Design DesignFor(IReadOnlyList<Fact> facts, ModelFile model, LifeDataOptions options)
    {
        var components = facts
            .Select(fact => fact.Component)
            .OfType<string>()
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        if (components.Count == 0 || (components.Count > 1 && options.Components.Count == 0))
        {
            throw new InputException(
                "--components",
                components.Count == 0
                    ? "the facts name no component"
                    : "choose those that the fit is of from "
                        + $"{string.Join(", ", components.Take(20).Select(Names.Quote))}, or all"
            );
        }

        var (typeId, type) = model.Types.Single();
        return DesignOf(
            typeId,
            WithRenewals(type, facts.Select(fact => fact.Action).OfType<string>().Distinct()),
            components
        );
    }

    // A fit lists only the actions that it estimated.
    private static ComponentType WithRenewals(ComponentType type, IEnumerable<string> done) =>
        type with
        {
            Actions =
            [
                .. type.Actions,
                .. done.Where(RenewalNames.IsUsual)
                    .Except(type.Actions.Select(action => action.Id))
                    .Select(id => new MaintenanceAction(id, 0, 0) { Effect = new MaintenanceEffect { Renews = true } }),
            ],
        };

    // Alerts depend on neither the structure nor the mission, but a design must have them.
    private static Design DesignOf(string typeId, ComponentType type, IReadOnlyList<string> components) =>
        new(
            DesignId,
            1,
            new Problem
            {
                Types = new Dictionary<string, ComponentType> { [typeId] = type },
                Components = [.. components.Select(id => new Component(id, typeId))],
                Structure = new SeriesBlock([.. components.Select(id => new ComponentBlock(id))]),
                Mission = new Mission(new FixedDuration(1)),
                Objective = Objective.MinCost,
            }
        );

    private static IEnumerable<Fact> FactsOf(
        string unit,
        string component,
        ComponentHistory history,
        Dictionary<string, string> actionIds
    )
    {
        var meter = history.Start.Age;
        foreach (var (index, step) in history.Events.Index())
        {
            var fact = new Fact(unit, DateTimeOffset.UnixEpoch.AddTicks(index), FactKind.Failure)
            {
                Component = component,
            };
            yield return step.Kind switch
            {
                HistoryEventKind.Run => fact with
                {
                    Kind = FactKind.Meter,
                    Component = null,
                    Meter = meter += step.Value,
                },
                HistoryEventKind.Sample => fact with { Kind = FactKind.Sensor, Sensor = step.Name, Value = step.Value },
                HistoryEventKind.Maintenance => fact with
                {
                    Kind = FactKind.Maintenance,
                    Action = actionIds[step.Name],
                },
                _ => fact,
            };
        }
    }
}
