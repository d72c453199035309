using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Policies;
using SelMaint.Domain.Designs;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;
using SelMaint.Reliability.Policies;

namespace SelMaint.Cbm.Policies;

/// <summary>
/// Works out the threshold and cycles that a design leaves open, keeps the reasoning, and tells the fleet.
/// </summary>
internal sealed class PolicyHandler(TimeProvider clock) : IHandler<PolicyRequested>
{
    public async Task HandleAsync(IncomingMessage<PolicyRequested> incoming, CancellationToken cancellation)
    {
        var (design, version, type, question) = incoming.Message;
        var model = PolicyFile.Parse(Encoding.UTF8.GetBytes(question));
        var best = await OwnThread.RunAsync(
            () => PolicyOptimiser.Optimise(model, cancellation: cancellation),
            cancellation
        );
        var result = PolicyResult.From(model, best, choseCycles: true).WithinRange();
        var policy = Stored.Json(new OptimisedPolicy(design, version, type, clock.GetUtcNow(), result));
        await incoming.CommitAsync(async transaction =>
        {
            await transaction.ExecuteAsync(
                """
                INSERT INTO cbm_policies (design, version, type, policy)
                VALUES (@design, @version, @type, @policy)
                ON CONFLICT DO NOTHING
                """,
                new
                {
                    design,
                    version,
                    type,
                    policy,
                }
            );
            transaction.Publish(
                new PolicyWorkedOut(
                    design,
                    type,
                    question,
                    best.Threshold,
                    OptimisedPolicies.CyclesInDesign(model, best)
                )
            );
        });
    }
}
