using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Planner.Solving;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Plans;

/// <summary>
/// Plans the break after each mission. Every problem first gets a short turn; one that is not settled by then moves to a
/// queue of its own for the full time limit, so that it holds up no other asset's plan.
/// </summary>
internal sealed class MissionHandler(Solver solver, Store store, ServerSettings settings, TimeProvider clock)
    : IHandler<MissionEnded>, IHandler<SolveDeferred>, IHandler<MissionEndRetracted>
{
    private static readonly TimeSpan ShortTurn = TimeSpan.FromMilliseconds(500);

    public Task HandleAsync(Delivery<MissionEnded> delivery, CancellationToken cancellation) =>
        PlanAsync(delivery, delivery.Message, settings.SolveTimeLimit < ShortTurn ? settings.SolveTimeLimit : ShortTurn, cancellation);

    public Task HandleAsync(Delivery<SolveDeferred> delivery, CancellationToken cancellation) =>
        PlanAsync(delivery, delivery.Message.Mission, settings.SolveTimeLimit, cancellation);

    public Task HandleAsync(Delivery<MissionEndRetracted> delivery, CancellationToken cancellation) => delivery.CommitAsync(async transaction =>
    {
        var (asset, endedAt, version) = delivery.Message;
        var plans = new BreakPlans(transaction, asset, endedAt);
        if (await plans.ClaimAsync(version) && await plans.LatestAsync() is { Standing: PlanStanding.Current } current)
        {
            transaction.Publish(new PlanWithdrawn(await plans.RetireAsync(current, PlanStanding.Withdrawn)));
        }
    });

    private async Task PlanAsync<TMessage>(Delivery<TMessage> delivery, MissionEnded mission, TimeSpan timeLimit, CancellationToken cancellation)
    {
        if (await BreakPlans.IsOutdatedAsync(store, mission))
        {
            return;
        }

        var result = await solver.SolveAsync(mission.Problem, timeLimit, cancellation);
        if (result.Status is PlanStatus.Feasible or PlanStatus.Unknown && timeLimit < settings.SolveTimeLimit)
        {
            await delivery.CommitAsync(transaction =>
            {
                transaction.Publish(new SolveDeferred(mission));
                return Task.CompletedTask;
            });
            return;
        }

        var problem = Stored.Json(mission.Problem);
        await delivery.CommitAsync(transaction => IssueAsync(transaction, mission, result, problem));
        solver.RecordIssued(result);
    }

    private async Task IssueAsync(Transaction transaction, MissionEnded mission, PlanResult result, string problem)
    {
        var plans = new BreakPlans(transaction, mission.Asset, mission.EndedAt);
        if (!await plans.ClaimAsync(mission.AssetVersion))
        {
            return;
        }

        var latest = await plans.LatestAsync();
        var plan = Revisions.After(latest, mission, result, clock.GetUtcNow());
        await plans.SaveAsync(plan, problem);
        if (plan.Revision != latest?.Revision)
        {
            if (latest is { Standing: PlanStanding.Current })
            {
                await plans.RetireAsync(latest, PlanStanding.Superseded);
            }

            transaction.Publish(new PlanPublished(plan));
        }
    }
}
