using SelMaint.Contracts.Input;
using SelMaint.Contracts.Messages;
using SelMaint.Planning;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Observability;

namespace SelMaint.Planner.Solving;

/// <summary>
/// Learns a design as soon as it is stored, so that its first plan need not wait. Nothing is kept but in this process's
/// memory: any other learns the same when it first has to plan.
/// </summary>
internal sealed class LearningHandler : IHandler<LearningRequested>
{
    public async Task HandleAsync(IncomingMessage<LearningRequested> incoming, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("learn");
        var isLearned = await OwnThread.RunAsync(() => TryLearn(incoming.Message, cancellation), cancellation);
        activity?.SetTag("selmaint.design", incoming.Message.Design).SetTag("selmaint.learned", isLearned);
        await incoming.CommitAsync(_ => Task.CompletedTask);
    }

    // Each plan of a design that cannot be learned says why.
    private static bool TryLearn(LearningRequested request, CancellationToken cancellation)
    {
        try
        {
            LookAhead.Learn(request.Problem, cancellation);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
