using System.Diagnostics;
using System.Diagnostics.Metrics;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Platform;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Observability;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest;

/// <summary>
/// The one way in for facts. Calls that arrive together share a transaction, and small ones share a message.
/// </summary>
internal sealed class FactIntake
{
    // Spreads the cost of a message over many facts, and keeps one that is retried small.
    private const int FactsPerMessage = 5_000;

    // Bounds how long one transaction keeps other writers waiting.
    private const int FactsPerCommit = 50_000;

    private readonly Store store;
    private readonly IBroker broker;
    private readonly BacklogRoom room;
    private readonly Counter<long> accepted;
    private readonly Coalescer<Submission, Dictionary<Submission, long>> commits;

    public FactIntake(Store store, IBroker broker, BacklogRoom room, IMeterFactory meters)
    {
        this.store = store;
        this.broker = broker;
        this.room = room;
        accepted = meters
            .Create(Telemetry.Name)
            .CreateCounter<long>("selmaint.facts.accepted", "{fact}", "Facts acknowledged to their senders");
        commits = new(CommitAsync, submission => submission.Weight, FactsPerCommit);
    }

    /// <summary>Refuses while more facts could not be worked off. Call it before the trouble of reading them.</summary>
    public void EnsureRoom()
    {
        if (!broker.IsUp)
        {
            throw new UnavailableException("The message broker is not available, so nothing was stored.");
        }

        store.EnsureDiskHasRoom();
        room.Expect(1);
    }

    /// <summary>
    /// Cuts facts that need not be taken all or none into parts that find room in a backlog that is being worked off.
    /// </summary>
    public IEnumerable<WeighedFacts> PartsOf(IEnumerable<Fact> facts) =>
        FactWeight.Cut(facts, Math.Min(FactsPerCommit, (room.Limit + 1) / 2));

    /// <summary>Returns once all the facts are durable, or throws with none of them acknowledged.</summary>
    /// <exception cref="RefusedException">The backlog has no room for them.</exception>
    public async Task AcceptAsync(WeighedFacts facts, string sentBy)
    {
        if (facts.Weight > 0)
        {
            var submission = new Submission(facts.Facts, facts.Weight, sentBy, Activity.Current?.Id);
            if ((await commits.SubmitAsync(submission)).TryGetValue(submission, out var waiting))
            {
                throw room.Refusal(waiting);
            }

            accepted.Add(facts.Facts.Count);
        }
    }

    /// <returns>Those that were refused, each with the backlog that it found.</returns>
    private Task<Dictionary<Submission, long>> CommitAsync(IReadOnlyList<Submission> submissions) =>
        store.WriteAsync(async transaction =>
        {
            var refusals = await room.AllotAsync(transaction, [.. submissions.Select(each => each.Weight)]);
            foreach (var merged in Merge(submissions.Where((_, index) => refusals[index] is null)))
            {
                foreach (var part in FactWeight.Cut(InAssetOrder(merged), FactsPerMessage))
                {
                    transaction.Publish(new FactsReceived(merged.SentBy, part.Facts), merged.TraceParent, part.Weight);
                }
            }

            return submissions
                .Zip(refusals)
                .Where(each => each.Second is not null)
                .ToDictionary(each => each.First, each => each.Second!.Value);
        });

    // A message has one trace. A call that ends a mission keeps its own, so that its plan can be followed from its
    // arrival.
    private static IEnumerable<Submission> Merge(IEnumerable<Submission> submissions)
    {
        var run = new List<Submission>();
        Submission? traced = null;
        foreach (var submission in submissions)
        {
            var endsMission =
                submission.TraceParent is not null && submission.Facts.Any(fact => fact.Kind == FactKind.MissionEnded);
            if (run.Count > 0 && (run[0].SentBy != submission.SentBy || (endsMission && traced is not null)))
            {
                yield return Joined();
                run = [];
                traced = null;
            }

            run.Add(submission);
            traced = endsMission ? submission : traced;
        }

        if (run.Count > 0)
        {
            yield return Joined();
        }

        Submission Joined() =>
            (traced ?? run[0]) with
            {
                Facts = [.. run.SelectMany(part => part.Facts)],
                Weight = run.Sum(part => part.Weight),
            };
    }

    // A history that needs several messages is cut in order of time, so that the fleet need not go back over it.
    private static IEnumerable<Fact> InAssetOrder(Submission submission) =>
        submission.Weight <= FactsPerMessage
            ? submission.Facts
            : submission
                .Facts.GroupBy(fact => fact.Asset)
                .SelectMany(asset => asset.OrderBy(fact => (fact.Time, fact.Kind)));

    private sealed record Submission(IReadOnlyList<Fact> Facts, int Weight, string SentBy, string? TraceParent);
}
