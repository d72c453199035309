using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>
/// A long replay that is put off while old facts keep coming, so that a whole history costs one replay and one
/// revision of each plan, in whatever order it is sent. Once begun it ignores what comes meanwhile.
/// </summary>
/// <param name="since">When the asset fell behind.</param>
internal sealed class Deferral(DateTimeOffset since)
{
    // Well above the pause between the requests of one sender.
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(1);

    // The longest that today's alerts wait for a history that keeps coming. A long one gets a second more for every
    // so many facts, which keeps its replays to a small share of the time.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private const double FactsPerSecondOfPatience = 20_000;

    private readonly DateTimeOffset impatientAt = since + Patience;
    private DateTimeOffset lastOldFactAt = since;
    private DateTimeOffset? earliestMissed;
    private bool isUrgent;

    /// <summary>Null until it has begun.</summary>
    public Replay? Replay { get; set; }

    public bool HasMissedFacts => earliestMissed is not null;

    /// <param name="latest">The time of the latest fact that has been worked in, if it is known.</param>
    public void Note(List<RecordedFact> facts, DateTimeOffset? latest, DateTimeOffset now)
    {
        var first = facts[0].Fact.Time;
        lastOldFactAt = first > latest ? lastOldFactAt : now;
        isUrgent |= facts.Exists(each => each.Fact is MissionEnd && each.Fact.Time >= latest);
        if (Replay is not null)
        {
            earliestMissed = earliestMissed < first ? earliestMissed : first;
        }
    }

    public TimeSpan WaitAt(DateTimeOffset now, long facts)
    {
        var latest = impatientAt + TimeSpan.FromSeconds(facts / FactsPerSecondOfPatience);
        var due = new[] { lastOldFactAt + Quiet, latest }.Min();
        return isUrgent || Replay is not null || due < now ? TimeSpan.Zero : due - now;
    }

    /// <summary>Removes the checkpoints that the facts which came meanwhile may have overturned.</summary>
    public void KeepWhatHolds(List<Checkpoint> checkpoints)
    {
        if (earliestMissed is { } missed)
        {
            var settled = checkpoints.FindLast(each => each.Time <= missed);
            var until = settled?.Calendar is null ? settled?.Readings?.SettledUntil : settled.Time;
            checkpoints.RemoveAll(each => !(each.Time <= until));
        }
    }
}
