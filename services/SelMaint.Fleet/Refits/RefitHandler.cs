using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Domain.Refits;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Designs;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Refits;

/// <summary>
/// Does a refit's work. It writes nothing until the end, so after a crash the message comes again and the work starts
/// over.
/// </summary>
internal sealed class RefitHandler(
    RefitBook refits,
    DesignCatalog designs,
    AssetTables tables,
    Store store,
    TimeProvider clock
) : IHandler<RefitRequested>
{
    // Well within the half hour for which RabbitMQ lets a consumer hold a message.
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(15);

    public async Task HandleAsync(IncomingMessage<RefitRequested> incoming, CancellationToken cancellation)
    {
        if (await refits.GetAsync(incoming.Message.Refit) is { Status: RefitStatus.Running } refit)
        {
            var proposal = await WorkAsync(refit, cancellation);
            await incoming.CommitAsync(transaction => refits.FinishAsync(transaction, proposal));
        }
    }

    private async Task<Proposal> WorkAsync(Refit refit, CancellationToken stopping)
    {
        using var overdue = new CancellationTokenSource(TimeLimit, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(overdue.Token, stopping);
        try
        {
            var design = await designs.GetAsync(refit.Design, refit.DesignVersion);
            var histories = new FleetHistories(tables, store, design, refit.Type, refit.RequestedAt);

            // SQLite's reads never yield, so the thread that starts the reading does all of it.
            var fleet = await await OwnThread.RunAsync(() => histories.ReadAsync(either.Token), either.Token);
            return await OwnThread.RunAsync(
                () => Proposal.Of(refit, design.Definition, fleet, either.Token),
                either.Token
            );
        }
        catch (OperationCanceledException) when (overdue.IsCancellationRequested)
        {
            var reason =
                $"The work took more than {TimeLimit.TotalMinutes} minutes. Ask for fewer models, or keepActions.";
            return new Proposal(refit with { Status = RefitStatus.NoFit, Reason = reason });
        }
    }
}
