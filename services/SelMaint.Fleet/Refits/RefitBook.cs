using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Refits;
using SelMaint.Fleet.Designs;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Refits;

/// <summary>The stored refits, and every step from one status to the next. Each step is safe to repeat.</summary>
internal sealed class RefitBook(Store store, DesignCatalog designs, DesignVersions versions, TimeProvider clock)
{
    private const int MaxRunning = 100;
    private const string OneRefit = "SELECT refit FROM fleet_refits WHERE id = @id";
    private const string OneProposal = "SELECT proposal FROM fleet_refits WHERE id = @id";

    public Task<Page<Refit>> ListAsync(string? design, string? type, RefitStatus? status, PageRequest page) =>
        new Listing("fleet_refits", "refit", "requested_at#", "id")
            .WhereEquals("design", design)
            .WhereEquals("type", type)
            .WhereEquals("status", status?.ToString())
            .Descending()
            .ReadJsonAsync<Refit>(store, page);

    public async Task<Refit> GetAsync(string id) =>
        Found(await store.FirstOrDefaultAsync<string>(OneRefit, new { id }), id);

    public async Task<string> ProposedDesignAsync(string id) =>
        await store.FirstOrDefaultAsync<string>(OneProposal, new { id })
        ?? throw new RefusedException(
            StatusCodes.Status404NotFound,
            $"The refit proposes no design: its status is {NameOf(await GetAsync(id))}."
        );

    /// <summary>Starts a refit, or gives the one that is running for the same request.</summary>
    public async Task<Refit> RequestAsync(RefitRequest request, string caller)
    {
        var design = await designs.LatestAsync(request.Design, await designs.EpochAsync())
            ?? throw new InputException("$.design", Names.Unknown("design", request.Design, designs.KnownIds));
        var refit = request.Start(design, caller, clock.GetUtcNow());
        return await store.WriteAsync(async transaction =>
        {
            await transaction.LockAsync("refits");
            var running = await transaction.QueryAsync<string>(
                $"SELECT refit FROM fleet_refits WHERE status = '{RefitStatus.Running}'"
            );
            if (running.Select(Stored.Parse<Refit>).FirstOrDefault(other => AskTheSame(other, refit)) is { } same)
            {
                return same;
            }

            if (running.Count >= MaxRunning)
            {
                throw RefusedException.Busy($"{MaxRunning} refits are already waiting.");
            }

            var status = refit.Status.ToString();
            await transaction.ExecuteAsync(
                """
                INSERT INTO fleet_refits (id, design, type, status, requested_at, refit)
                VALUES (@Id, @Design, @Type, @status, @at, @json)
                """,
                new
                {
                    refit.Id,
                    refit.Design,
                    refit.Type,
                    status,
                    at = refit.RequestedAt.UtcTicks,
                    json = Stored.Json(refit),
                }
            );
            transaction.Publish(new RefitRequested(refit.Id));
            return refit;
        });
    }

    /// <summary>Records the outcome, unless the refit was rejected in the meantime.</summary>
    public async Task FinishAsync(Transaction transaction, Proposal proposal)
    {
        if (await LockAsync(transaction, proposal.Refit.Id) is { Status: RefitStatus.Running })
        {
            await UpdateAsync(transaction, proposal.Refit with { FinishedAt = clock.GetUtcNow() });
            await transaction.ExecuteAsync(
                "UPDATE fleet_refits SET proposal = @Design WHERE id = @Id",
                new { proposal.Design, proposal.Refit.Id }
            );
        }
    }

    public async Task<Refit> AcceptAsync(string id, string caller)
    {
        var asked = await GetAsync(id);
        var basis = Stored.Json(
            (await designs.GetAsync(asked.Design, asked.DesignVersion)).Definition.WithoutAnswers()
        );
        return await store.WriteAsync(async transaction =>
        {
            var refit = await LockAsync(transaction, id);
            if (refit.Status != RefitStatus.Proposed)
            {
                return refit.Status == RefitStatus.Accepted ? refit : throw CannotBe("accepted", refit);
            }

            // A version that only fills in a worked-out threshold is nobody's change.
            var newest = (await DesignVersions.LockAsync(transaction, refit.Design))!;
            if (Stored.Json(newest.Definition.WithoutAnswers()) != basis)
            {
                throw new RefusedException(
                    StatusCodes.Status409Conflict,
                    $"The refit started from version {refit.DesignVersion} of the design, "
                        + "which has changed since. Refit again."
                );
            }

            var proposed = Stored.Parse<Problem>(
                (await transaction.FirstOrDefaultAsync<string>(OneProposal, new { id }))!
            );
            var version = await versions.SaveAsync(transaction, refit.Design, newest, proposed, caller);
            return await UpdateAsync(
                transaction,
                Decided(refit, RefitStatus.Accepted, caller) with
                {
                    AcceptedAsVersion = version,
                }
            );
        });
    }

    public Task<Refit> RejectAsync(string id, string caller) =>
        store.WriteAsync(async transaction =>
            await LockAsync(transaction, id) switch
            {
                { Status: RefitStatus.Rejected } refit => refit,
                { Status: RefitStatus.Proposed or RefitStatus.Running } refit => await UpdateAsync(
                    transaction,
                    Decided(refit, RefitStatus.Rejected, caller)
                ),
                var refit => throw CannotBe("rejected", refit),
            }
        );

    private static bool AskTheSame(Refit one, Refit other) =>
        one.Models.SequenceEqual(other.Models)
        && (one.Design, one.DesignVersion, one.Type, one.KeepActions)
            == (other.Design, other.DesignVersion, other.Type, other.KeepActions);

    private static Refit Found(string? json, string id) =>
        Stored.Parse<Refit>(json ?? throw RefusedException.NotFound("refit", id));

    private static string NameOf(Refit refit) => JsonNamingPolicy.CamelCase.ConvertName(refit.Status.ToString());

    private static RefusedException CannotBe(string decided, Refit refit) =>
        new(StatusCodes.Status409Conflict, $"The refit cannot be {decided}: its status is {NameOf(refit)}.");

    private static async Task<Refit> LockAsync(Transaction transaction, string id)
    {
        await transaction.LockAsync($"refit {id}");
        return Found(await transaction.FirstOrDefaultAsync<string>(OneRefit, new { id }), id);
    }

    private static async Task<Refit> UpdateAsync(Transaction transaction, Refit refit)
    {
        await transaction.ExecuteAsync(
            "UPDATE fleet_refits SET status = @status, refit = @json WHERE id = @Id",
            new
            {
                refit.Id,
                status = refit.Status.ToString(),
                json = Stored.Json(refit),
            }
        );
        return refit;
    }

    private Refit Decided(Refit refit, RefitStatus status, string caller) =>
        refit with
        {
            Status = status,
            DecidedAt = clock.GetUtcNow(),
            DecidedBy = caller,
        };
}
