using SelMaint.Contracts.Messages;
using SelMaint.Platform.Messaging;

namespace SelMaint.Fleet.Designs;

internal sealed class PolicyWorkedOutHandler(DesignVersions versions) : IHandler<PolicyWorkedOut>
{
    public Task HandleAsync(Delivery<PolicyWorkedOut> delivery, CancellationToken cancellation) =>
        delivery.CommitAsync(transaction => versions.AnswerAsync(transaction, delivery.Message));
}
