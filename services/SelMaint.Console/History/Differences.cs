using SelMaint.Console.Assets;
using SelMaint.Console.Recording;
using SelMaint.Console.Site;
using SelMaint.Console.Widgets;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Results;

namespace SelMaint.Console.History;

/// <param name="Link">The page that shows more.</param>
public sealed record Difference(string What, string Before, string After, string? Why = null, string? Link = null);

/// <summary>What differs between two snapshots of an asset, as far as the pages would show it.</summary>
internal static class Differences
{
    private const string None = "None";
    private const string Counted = "Counted";

    /// <param name="sent">What was sent between the two.</param>
    public static List<Difference> Between(AssetSnapshot before, AssetSnapshot after, IReadOnlyList<Fact> sent)
    {
        IEnumerable<Difference> all =
        [
            .. InAsset(before.State, after.State),
            .. InAlerts(before.OpenAlerts, after.OpenAlerts),
            .. InPlans(before.Plans, after.Plans, after.State?.Status.Currency),
            .. InFacts(before, after, sent),
            .. InComponents(before.State?.Status, after.State?.Status),
        ];
        return [.. all.Where(row => row.Before != row.After)];
    }

    private static IEnumerable<Difference> InAsset(AssetState? before, AssetState? after)
    {
        if (before is null || after is null)
        {
            return [];
        }

        return
        [
            Row(after.MeterName, asset => Format.Amount(asset.Meter, asset.Unit)),
            Row("Reliability over the next mission", asset => Format.Share(asset.MissionReliability)),
            Row("Retired", asset => asset.RetiredAt is { } time ? Format.Time(time) : "No"),
            Row("Notices", asset => Format.Number(asset.Notices?.Count ?? 0)),
        ];

        Difference Row(string what, Func<AssetStatus, string> of) => new(what, of(before.Status), of(after.Status));
    }

    private static IEnumerable<Difference> InAlerts(IReadOnlyList<Alert> before, IReadOnlyList<Alert> after) =>
        from pair in Paired(before, after, alert => alert.Id)
        orderby pair.Either.Component
        select new Difference($"Alert on {pair.Either.Component}", InWords(pair.Before), InWords(pair.After));

    private static string InWords(Alert? open) => open is null ? None : $"Open since {Format.Time(open.Time)}";

    // A plan that only one of the two lists reaches back to has not changed for that.
    private static IEnumerable<Difference> InPlans(Page<Plan> before, Page<Plan> after, string? currency)
    {
        var reach = new[] { before, after }.Max(page => page.Next is null ? null : OldestIn(page));
        var differences =
            from pair in Paired(before.Items, after.Items, plan => plan.MissionEndedAt)
            where !(pair.Either.MissionEndedAt < reach)
            select new Difference(
                $"Plan after {pair.Either.Mission}",
                InWords(pair.Before, currency),
                InWords(pair.After, currency),
                Link: Links.Plan(pair.Either.Id)
            );
        return differences;

        static DateTimeOffset? OldestIn(Page<Plan> page) => page.Items.Min(plan => plan.MissionEndedAt);
    }

    private static string InWords(Plan? plan, string? currency) =>
        plan switch
        {
            null => None,
            { Cost: 0, Actions: [] } => $"Revision {plan.Revision}: no work, {Format.Share(plan.Reliability)} reliable",
            { Cost: null } => $"Revision {plan.Revision}: no plan",
            _ => $"Revision {plan.Revision}: {Format.Count(plan.Actions.Count, "action")} "
                + $"for {Format.Money(plan.Cost, currency)}, {Format.Share(plan.Reliability)} reliable",
        };

    private static IEnumerable<Difference> InFacts(AssetSnapshot before, AssetSnapshot after, IReadOnlyList<Fact> sent)
    {
        if (before.Uncounted is null || after.Uncounted is null)
        {
            return [new("Facts that do not count", CountIn(before), CountIn(after))];
        }

        var sentKeys = sent.Select(StoredFacts.KeyOf).ToHashSet();
        var differences =
            from pair in Paired(before.Uncounted, after.Uncounted, stored => StoredFacts.KeyOf(stored.Fact))
            let fact = pair.Either.Fact
            where pair.After is not null || !sentKeys.Contains(StoredFacts.KeyOf(StoredFacts.RetractionOf(fact)))
            let otherwise = sentKeys.Contains(StoredFacts.KeyOf(fact)) ? "Not recorded" : Counted
            select new Difference(
                $"{FactText.Of(fact, after.State?.Status.Unit)}, on {Format.Time(fact.Time)}",
                pair.Before is null ? otherwise : Format.Words(pair.Before.Status),
                pair.After is null ? Counted : Format.Words(pair.After.Status),
                pair.After?.Detail
            );
        return differences;

        static string CountIn(AssetSnapshot snapshot) =>
            Format.Number(snapshot.State?.Status.WaitingFacts + snapshot.State?.Status.SetAsideFacts);
    }

    private static IEnumerable<Difference> InComponents(AssetStatus? before, AssetStatus? after) =>
        from pair in Paired(before?.Components ?? [], after?.Components ?? [], component => component.Id)
        where pair is { Before: not null, After: not null }
        from figure in FiguresOf(pair.Before!, after!.Unit).Zip(FiguresOf(pair.After!, after.Unit))
        select new Difference($"{pair.Either.Id}: {figure.Second.Name}", figure.First.Shown, figure.Second.Shown);

    private static IEnumerable<(string Name, string Shown)> FiguresOf(ComponentStatus component, string? unit) =>
        [
            ("state", component.Working ? "Working" : "Failed"),
            ("age", Format.Amount(component.Age, unit)),
            ("cycle", Format.Number(component.Cycle)),
            ("reliability over this cycle", Format.Share(component.CycleReliability)),
            ("hazard factor from repairs", Format.Factor(component.HazardFactor)),
            ("hazard factor from sensors", Format.Factor(component.ConditionFactor)),
            ("serial", component.Serial ?? None),
            .. (component.Limits ?? []).Select(limit => FigureOf(limit, unit)),
        ];

    // The clock alone changes the days that are used, but not the date.
    private static (string Name, string Shown) FigureOf(LimitStatus limit, string? unit) =>
        limit.InDays
            ? ($"{limit.Id} runs out", limit.DueAt is { } day ? Format.Day(day) : Format.Nothing)
            : ($"{limit.Id} used", Format.Amount(limit.Allowed - limit.Left, unit));

    private static IEnumerable<(T Either, T? Before, T? After)> Paired<T, TKey>(
        IReadOnlyList<T> before,
        IReadOnlyList<T> after,
        Func<T, TKey> keyOf
    )
        where T : class
    {
        var earlier = before.ToLookup(keyOf);
        var later = after.ToLookup(keyOf);
        return after
            .UnionBy(before, keyOf)
            .Select(item => (item, earlier[keyOf(item)].FirstOrDefault(), later[keyOf(item)].FirstOrDefault()));
    }
}
