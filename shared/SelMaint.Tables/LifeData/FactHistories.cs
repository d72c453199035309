using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Reliability.Fitting.Histories;

namespace SelMaint.Tables.LifeData;

/// <summary>
/// Turns facts into the histories of components, in the fleet's order whatever their own. Every asset is taken to have
/// every chosen component, new at meter 0: one that no fact names has lasted, and leaving it out would bias the fit.
/// </summary>
public static class FactHistories
{
    public static HistorySet From(IEnumerable<Fact> facts, LifeDataOptions options, CancellationToken cancellation)
    {
        var (standing, conflicts) = Standing(facts.Where(fact => options.Units.Contains(fact.Asset)), cancellation);
        if (standing.Count == 0)
        {
            throw options.Units.NothingLeft();
        }

        // Where all samples are the assets' own, only the user can name the component.
        var named = standing.Select(fact => fact.Component).OfType<string>().Distinct().ToList();
        var components = Chosen(
            "--components",
            "component",
            options.Components,
            named.Count > 0 ? named : options.Components
        );
        if (components.Count == 0 || (components.Count > 1 && options.Components.Count == 0))
        {
            throw new InputException(
                "--components",
                components.Count == 0
                    ? "the facts name no component; give it a name here"
                    : "choose the components of one type from "
                        + $"{string.Join(", ", components.Take(20).Select(Names.Quote))}, or all"
            );
        }

        var sampled = standing
            .Where(fact => fact.Component is null || components.Contains(fact.Component))
            .Select(fact => fact.Sensor);
        var sensors = options.Sensors is [LifeDataOptions.None]
            ? []
            : Chosen("--sensors", "sensor", options.Sensors, sampled);
        var screen = new SampleScreen(sensors, options.Ranges);
        var replay = new FactReplay(components, screen, options.RunToFailure);
        var units = new List<string>();
        var histories = new List<History>();
        foreach (var asset in standing.GroupBy(fact => fact.Asset).OrderBy(asset => asset.Key, StringComparer.Ordinal))
        {
            cancellation.ThrowIfCancellationRequested();
            histories.AddRange(replay.HistoriesOf(asset));
            units.AddRange(Enumerable.Repeat(asset.Key, histories.Count - units.Count));
        }

        (int Count, string Warning)[] warnings =
        [
            (
                conflicts,
                $"Set aside {conflicts:N0} of the facts, each of which contradicts another with the same identity."
            ),
            (
                replay.Fallen,
                $"Ignored {replay.Fallen:N0} of the meter readings, each of which is below an earlier one."
            ),
            (
                replay.Implausible,
                $"Set aside {replay.Implausible:N0} of the meter readings, each of which is above the next two."
            ),
        ];
        return new HistorySet(
            units,
            histories,
            sensors,
            $"--components {string.Join(",", components.Take(8).Select(Names.Quote))}, each new at meter 0",
            [.. warnings.Where(each => each.Count > 0).Select(each => each.Warning), .. screen.Warnings()]
        );
    }

    private static List<string> Chosen(
        string option,
        string what,
        IReadOnlyList<string> wanted,
        IEnumerable<string?> named
    )
    {
        var known = named.OfType<string>().Distinct().Order(StringComparer.Ordinal).ToList();
        return wanted is [] or [LifeDataOptions.All] ? known
            : wanted.Except(known).FirstOrDefault() is { } unknown
                ? throw new InputException(option, Names.Unknown(what, unknown, known))
            : [.. wanted.Distinct()];
    }

    // One fact for each identity, without the retracted ones. Those that a person vouched for have Confirm.
    private static (List<Fact> Facts, int Conflicts) Standing(IEnumerable<Fact> facts, CancellationToken cancellation)
    {
        var stated = new HashSet<Fact>();
        var retracted = new HashSet<Fact>();
        var confirmed = new HashSet<Fact>();
        var states = new Dictionary<string, PartState>();
        foreach (var fact in facts)
        {
            cancellation.ThrowIfCancellationRequested();
            var copies =
                fact.Retract ? retracted
                : fact.Confirm ? confirmed
                : stated;
            copies.Add(fact with { Retract = false, Confirm = false, State = Shared(fact.State) });
            if (stated.Count + retracted.Count + confirmed.Count > TableRows.MaxRows)
            {
                throw new InputException(
                    "input",
                    $"holds more than the limit of {TableRows.MaxRows:N0} facts; choose fewer assets with --units"
                );
            }
        }

        stated.ExceptWith(retracted);
        var standing = stated
            .GroupBy(fact => (fact.Asset, fact.Time, fact.Kind, fact.Component, fact.Sensor))
            .Select(rivals =>
                rivals
                    .OrderBy(fact => (fact.Meter, fact.Value))
                    .ThenBy(fact => fact.Action, StringComparer.Ordinal)
                    .ThenBy(fact => (fact.State?.Age, fact.State?.HazardFactor, fact.State?.Cycle))
                    .First()
            )
            .Select(fact => confirmed.Contains(fact) ? fact with { Confirm = true } : fact)
            .ToList();
        return (standing, stated.Count - standing.Count);

        // Equal states become one object, since a record compares its dictionary by reference.
        PartState? Shared(PartState? state)
        {
            if (state?.Used is null)
            {
                return state;
            }

            var key = JsonSerializer.Serialize(state, ContractJson.Options);
            return states.TryAdd(key, state) ? state : states[key];
        }
    }
}
