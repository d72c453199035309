using SelMaint.Domain.Work;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Tests;

/// <summary>A rig with one work-order system, which knows the test's asset.</summary>
public abstract class OrderRig : Rig
{
    protected OrderRig(Func<TimeProvider, WorkOrderSystem> start)
    {
        Their = start(Clock);
        Their.Equipment.Add(Asset);
    }

    protected WorkOrderSystem Their { get; }

    protected IEnumerable<string> Cards => Their.Cards.Select(card => card.ToString());

    public override async ValueTask DisposeAsync()
    {
        await Their.DisposeAsync();
        await base.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected Task SubscribeAsync(string more = "{}") => SubscribeAsync(Their.Subscription(), more);

    protected async Task<IEnumerable<string>> DoneAsync() =>
        (await FactsAsync()).Select(fact => $"{fact.Action} {fact.Component}");

    protected async Task AssertAllDeliveredAsync() =>
        Assert.All(await LogAsync(), delivery => Assert.True(delivery.Status == "Delivered", delivery.Detail));

    private protected async Task<List<WorkTask>> TasksAsync() =>
        (await Store.QueryAsync<string>("SELECT task FROM dispatch_tasks ORDER BY rowid")).ConvertAll(
            Stored.Parse<WorkTask>
        );
}
