using System.Diagnostics;
using System.Diagnostics.Metrics;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Platform;
using SelMaint.Platform.Hosting;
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
    private readonly Backlog backlog;
    private readonly int maxBacklog;
    private readonly Counter<long> accepted;
    private readonly Coalescer<Submission, int> commits;

    public FactIntake(Store store, IBroker broker, Backlog backlog, ServerSettings settings, IMeterFactory meters)
    {
        this.store = store;
        this.broker = broker;
        this.backlog = backlog;
        maxBacklog = settings.MaxBacklog;
        accepted = meters
            .Create(Telemetry.Name)
            .CreateCounter<long>("selmaint.facts.accepted", "{fact}", "Facts acknowledged to their senders");
        commits = new(CommitAsync, submission => submission.Facts.Count, FactsPerCommit);
    }

    /// <summary>Refuses while more facts could not be worked off. Call it before the trouble of reading them.</summary>
    public void EnsureRoom()
    {
        if (!broker.IsUp)
        {
            throw new UnavailableException("The message broker is not available, so nothing was stored.");
        }

        var waiting = backlog.WeightOf<FactsReceived>();
        if (waiting >= maxBacklog)
        {
            throw RefusedException.Busy(
                $"{waiting:N0} facts are waiting to be applied and the limit is {maxBacklog:N0}. "
                    + "Nothing was stored; send these again."
            );
        }
    }

    /// <summary>Returns once all the facts are durable, or throws with none of them acknowledged.</summary>
    public async Task AcceptAsync(IReadOnlyList<Fact> facts, string sentBy)
    {
        if (facts.Count > 0)
        {
            await commits.SubmitAsync(new Submission(facts, sentBy, Activity.Current?.Id));
            accepted.Add(facts.Count);
        }
    }

    private Task<int> CommitAsync(IReadOnlyList<Submission> submissions) =>
        store.WriteAsync(transaction =>
        {
            var messages = Merge(submissions)
                .SelectMany(
                    merged => InAssetOrder(merged.Facts).Chunk(FactsPerMessage),
                    (merged, facts) => (Message: new FactsReceived(merged.SentBy, facts), merged.TraceParent)
                )
                .ToList();
            messages.ForEach(each =>
                transaction.Publish(each.Message, each.TraceParent, weight: each.Message.Facts.Count)
            );
            return Task.FromResult(messages.Count);
        });

    // A message has one trace. A call that ends a mission keeps its own, so that its plan can be followed from its
    // arrival.
    private static IEnumerable<Submission> Merge(IReadOnlyList<Submission> submissions)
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

        yield return Joined();

        Submission Joined() => (traced ?? run[0]) with { Facts = [.. run.SelectMany(part => part.Facts)] };
    }

    // A history that needs several messages is cut in order of time, so that the fleet need not go back over it.
    private static IEnumerable<Fact> InAssetOrder(IReadOnlyList<Fact> facts) =>
        facts.Count <= FactsPerMessage
            ? facts
            : facts.GroupBy(fact => fact.Asset).SelectMany(asset => asset.OrderBy(fact => (fact.Time, fact.Kind)));

    private sealed record Submission(IReadOnlyList<Fact> Facts, string SentBy, string? TraceParent);
}
