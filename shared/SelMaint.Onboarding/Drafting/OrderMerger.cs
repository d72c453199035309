using SelMaint.Onboarding.Reading;

namespace SelMaint.Onboarding.Drafting;

/// <summary>Makes one order of the rows that tell of one event.</summary>
internal sealed class OrderMerger
{
    // An order that has only a date may seem to come before its failure.
    private static readonly TimeSpan Earliest = TimeSpan.FromDays(-1);

    // Long enough for a part to be fetched, and short beside the life of one.
    private static readonly TimeSpan Latest = TimeSpan.FromDays(7);

    private int repeated;
    private int matched;
    private int unmatched;

    public IEnumerable<string> Notes =>
        new (int Count, string Note)[]
        {
            (repeated, "Rows that repeat an event of the same asset, component and time, and count once"),
            (matched, $"Listed failures with an order within {Latest.Days} days, taken as one event"),
            (unmatched, "Listed failures with no such order, taken as renewed at once"),
        }
            .Where(each => each.Count > 0)
            .Select(each => $"{each.Note}: {each.Count:N0}.");

    /// <param name="rows">Of one component of one asset.</param>
    public IEnumerable<Order> Merge(IEnumerable<Order> rows)
    {
        var bySource = rows.ToLookup(row => row.IsListedFailure);
        var orders = OneEachInstant(bySource[false]);
        var failures = OneEachInstant(bySource[true]);
        var next = 0;
        List<Order> events = [];
        foreach (var (index, failure) in failures.Index())
        {
            while (next < orders.Count && orders[next].Time - failure.Time <= Earliest)
            {
                events.Add(orders[next++]);
            }

            // An order that is as late as the next failure is that one's.
            var isItsOrder =
                next < orders.Count
                && orders[next].Time - failure.Time <= Latest
                && !(orders[next].Time >= failures.ElementAtOrDefault(index + 1)?.Time);
            matched += isItsOrder ? 1 : 0;
            unmatched += isItsOrder ? 0 : 1;

            // At the failure's time, so that the facts are the same whether or not the order was in an earlier export.
            events.Add(isItsOrder ? Combine(failure, orders[next]) with { Renews = orders[next++].Renews } : failure);
        }

        return OneEachInstant(events.Concat(orders.Skip(next)));
    }

    private static Order Combine(Order first, Order second) =>
        first with
        {
            Failed = first.Failed || second.Failed,
            Renews = first.Renews || second.Renews,
            Cost = new[] { first.Cost, second.Cost }.Max(),
            Hours = new[] { first.Hours, second.Hours }.Max(),
        };

    private List<Order> OneEachInstant(IEnumerable<Order> rows)
    {
        var instants = rows.GroupBy(row => row.Time).OrderBy(instant => instant.Key).ToList();
        repeated += instants.Sum(instant => instant.Count() - 1);
        return instants.ConvertAll(instant => instant.Aggregate(Combine));
    }
}
