using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

/// <summary>
/// Adds versions to designs. A threshold that is left open is asked of Cbm, whose answer becomes a further version.
/// </summary>
internal sealed class DesignVersions(TimeProvider clock)
{
    private const string PolicyAuthor = "cbm";

    /// <summary>
    /// The newest version, which stays the newest until the transaction ends; null if there is no such design.
    /// </summary>
    public static async Task<Design?> LockAsync(Transaction transaction, string id)
    {
        await transaction.LockAsync($"design {id}");
        var row = await transaction.FirstOrDefaultAsync<DesignRow>(
            "SELECT version, problem FROM fleet_designs WHERE id = @id ORDER BY version DESC LIMIT 1",
            new { id }
        );
        return row is null ? null : new Design(id, row.Version, Stored.Parse<Problem>(row.Problem));
    }

    /// <summary>Stores the problem as the design's next version, unless the newest says the same.</summary>
    /// <param name="newest">From <see cref="LockAsync"/>.</param>
    /// <returns>The version that is now the newest.</returns>
    public async Task<long> SaveAsync(
        Transaction transaction,
        string id,
        Design? newest,
        Problem problem,
        string caller
    )
    {
        problem = problem.WithAnswersFrom(newest?.Definition);
        await RequireStartsAsync(transaction, new Design(id, 0, problem));
        await DesignArchive.RemoveAsync(transaction, id);
        if (newest is not null && Stored.Json(newest.Definition) == Stored.Json(problem))
        {
            return newest.Version;
        }

        return await AddAndAskAsync(transaction, id, (newest?.Version ?? 0) + 1, problem, caller);
    }

    /// <summary>Stores a version in which these types' policies are to be worked out again.</summary>
    public Task<long> AskAgainAsync(
        Transaction transaction,
        Design newest,
        IReadOnlyCollection<string> types,
        string caller
    ) => AddAndAskAsync(transaction, newest.Id, newest.Version + 1, newest.Definition.WithoutAnswersFor(types), caller);

    /// <summary>Fills in a policy, unless the design already has it or has moved on to another question.</summary>
    public async Task AnswerAsync(Transaction transaction, PolicyWorkedOut answer)
    {
        var newest = await LockAsync(transaction, answer.Design);
        if (newest?.Definition.WithAnswer(answer) is { } problem)
        {
            await AddAsync(transaction, newest.Id, newest.Version + 1, problem, PolicyAuthor);
        }
    }

    private static async Task RequireStartsAsync(Transaction transaction, Design design)
    {
        if (
            design.FollowsClock
            && await DesignQueries.NameAssetsAsync(transaction, design.Id, "since IS NULL") is { } assets
        )
        {
            throw new ConflictException(
                $"This design counts by the calendar, and these of its assets do not say when they started: {assets}. "
                    + "Register them again with since, and then store the design."
            );
        }
    }

    private async Task<long> AddAndAskAsync(
        Transaction transaction,
        string id,
        long version,
        Problem problem,
        string caller
    )
    {
        await AddAsync(transaction, id, version, problem, caller);
        foreach (var (name, type) in problem.Types.Where(entry => entry.Value.AwaitsThreshold()))
        {
            transaction.Publish(new PolicyRequested(id, version, name, type.PolicyQuestion()!));
        }

        return version;
    }

    private async Task AddAsync(Transaction transaction, string id, long version, Problem problem, string caller)
    {
        await transaction.ExecuteAsync(
            """
            INSERT INTO fleet_designs (id, version, created_at, created_by, problem)
            VALUES (@id, @version, @now, @caller, @json)
            """,
            new
            {
                id,
                version,
                now = clock.GetUtcNow().UtcTicks,
                caller,
                json = Stored.Json(problem),
            }
        );
        transaction.Publish(new DesignChanged(id, version));
        if (new Design(id, version, problem).ToLearn() is { } typical)
        {
            transaction.Publish(new LearningRequested(id, version, typical));
        }
    }

    private sealed record DesignRow(long Version, string Problem);
}
