using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>The last maintenance that counted for a component, unless it has failed since.</summary>
/// <param name="AwaitsFact">Whether it came as a report, and the same work may still come as a fact.</param>
public sealed record LatestWork(DateTimeOffset Time, string Action, bool AwaitsFact);

/// <summary>
/// Finds work that came twice: as a report on a plan or an alert, and as a fact sent directly. The two seldom agree on
/// the time, so their identities differ. The earlier counts. Two facts sent directly are always two pieces of work.
/// </summary>
internal sealed class DuplicateWork
{
    // Covers a fact that was dated by the shift or the day, or in another zone, and not the next day's work.
    private static readonly TimeSpan LongestLag = TimeSpan.FromHours(24);

    private readonly Dictionary<string, LatestWork> latest;
    private readonly List<string> awaitingFacts;

    public DuplicateWork(Dictionary<string, LatestWork>? start)
    {
        latest = start is null ? [] : new(start);
        awaitingFacts = [.. latest.Where(each => each.Value.AwaitsFact).Select(each => each.Key)];
    }

    public Dictionary<string, LatestWork>? Copy() => latest.Count == 0 ? null : new(latest);

    /// <summary>Takes note of the work, and tells whether it has already counted.</summary>
    /// <param name="reportsWorkSince">Null for a fact that was sent directly.</param>
    public bool Repeats(MaintenanceDone work, DateTimeOffset? reportsWorkSince)
    {
        // A fact that describes its part knows more than a report can, and fitting a part twice does no harm.
        if (!work.DescribesPart && latest.TryGetValue(work.Component, out var before) && before.Action == work.Action)
        {
            if (before.Time > reportsWorkSince || before.Time == work.Time)
            {
                return true;
            }

            if (reportsWorkSince is null && before.AwaitsFact && work.Time - before.Time <= LongestLag)
            {
                latest[work.Component] = before with { AwaitsFact = false };
                return true;
            }
        }

        var isReport = reportsWorkSince is not null;
        latest[work.Component] = new LatestWork(work.Time, work.Action, AwaitsFact: isReport);
        if (isReport)
        {
            awaitingFacts.Add(work.Component);
        }

        return false;
    }

    /// <summary>Work after a failure is new work.</summary>
    public void Failed(string component) => latest.Remove(component);

    /// <summary>Once the meter has risen or a mission has ended, a fact is no longer about the last break.</summary>
    public void AssetHasRun()
    {
        foreach (var component in awaitingFacts)
        {
            if (latest.TryGetValue(component, out var work))
            {
                latest[component] = work with { AwaitsFact = false };
            }
        }

        awaitingFacts.Clear();
    }
}
