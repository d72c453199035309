using SelMaint.Contracts.Messages;
using SelMaint.Platform.Messaging;

namespace SelMaint.Fleet.Designs;

internal sealed class PolicyWorkedOutHandler(DesignVersions versions) : IHandler<PolicyWorkedOut>
{
    public Task HandleAsync(IncomingMessage<PolicyWorkedOut> incoming, CancellationToken cancellation) =>
        incoming.CommitAsync(transaction => versions.AnswerAsync(transaction, incoming.Message));
}
