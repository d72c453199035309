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

        var components = Chosen(
            "--components",
            "component",
            options.Components,
            standing.Select(fact => fact.Component)
        );
        if (components.Count == 0 || (components.Count > 1 && options.Components.Count == 0))
        {
            throw new InputException(
                "--components",
                components.Count == 0
                    ? "the facts name no component"
                    : "choose the components of one type from "
                        + $"{string.Join(", ", components.Take(20).Select(Names.Quote))}, or all"
            );
        }

        var sampled = standing
            .Where(fact => fact.Component is { } component && components.Contains(component))
            .Select(fact => fact.Sensor);
        var sensors = options.Sensors is [LifeDataOptions.None]
            ? []
            : Chosen("--sensors", "sensor", options.Sensors, sampled);
        var assets = standing.GroupBy(fact => fact.Asset).OrderBy(asset => asset.Key, StringComparer.Ordinal).ToList();
        var histories = new List<History>();
        var fallen = 0;
        foreach (var asset in assets)
        {
            cancellation.ThrowIfCancellationRequested();
            var steps = Replay(asset, components, ref fallen);
            histories.AddRange(
                components.Select(id => new History(
                    options.RunToFailure ? [.. steps[id], HistoryEvent.Failure] : steps[id]
                ))
            );
        }

        (int Count, string Warning)[] warnings =
        [
            (
                conflicts,
                $"Set aside {conflicts:N0} of the facts, each of which contradicts another with the same identity."
            ),
            (fallen, $"Ignored {fallen:N0} of the meter readings, each of which is below an earlier one."),
        ];
        return new HistorySet(
            [.. assets.SelectMany(asset => components.Select(_ => asset.Key))],
            histories,
            sensors,
            $"--components {string.Join(",", components.Take(8).Select(Names.Quote))}, each new at meter 0",
            [.. warnings.Where(each => each.Count > 0).Select(each => each.Warning)]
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

    // One fact for each identity, without the retracted ones.
    private static (List<Fact> Facts, int Conflicts) Standing(IEnumerable<Fact> facts, CancellationToken cancellation)
    {
        var stated = new HashSet<Fact>();
        var retracted = new HashSet<Fact>();
        foreach (var fact in facts)
        {
            cancellation.ThrowIfCancellationRequested();
            (fact.Retract ? retracted : stated).Add(fact.Retract ? fact with { Retract = false } : fact);
            if (stated.Count + retracted.Count > TableRows.MaxRows)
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
                    .First()
            )
            .ToList();
        return (standing, stated.Count - standing.Count);
    }

    private static Dictionary<string, List<HistoryEvent>> Replay(
        IEnumerable<Fact> facts,
        List<string> components,
        ref int fallen
    )
    {
        var steps = components.ToDictionary(component => component, _ => new List<HistoryEvent>());
        var meter = 0.0;
        foreach (var instant in facts.OrderBy(fact => (fact.Time, fact.Kind)).GroupBy(fact => fact.Time))
        {
            var usage = 0.0;
            if (instant.First() is { Kind: FactKind.MeterReplaced } replaced)
            {
                usage = Math.Max(0, (replaced.FinalMeter ?? meter) - meter);
                meter = replaced.Meter ?? 0;
            }

            var reading = instant.Max(fact => fact.Meter) ?? meter;
            usage = usage + Math.Max(0, reading - meter);
            fallen = fallen + (reading < meter ? 1 : 0);
            meter = Math.Max(meter, reading);
            foreach (var history in steps.Values.Where(_ => usage > 0))
            {
                history.Add(HistoryEvent.Run(usage));
            }

            foreach (var fact in instant.Where(fact => fact.Component is { } component && steps.ContainsKey(component)))
            {
                steps[fact.Component!]
                    .AddRange(
                        fact.Kind switch
                        {
                            FactKind.Sensor => [HistoryEvent.Sample(fact.Sensor!, fact.Value!.Value)],
                            FactKind.Failure => [HistoryEvent.Failure],
                            FactKind.Maintenance => [HistoryEvent.Maintain(fact.Action!)],
                            _ => [],
                        }
                    );
            }
        }

        return steps;
    }
}
