using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Messages;
using SelMaint.Dispatch.Orders;
using SelMaint.Domain.Work;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Completions;

internal static class CompletionRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/plans/{id}/completions", ReportAsync)
            .Needs(Scope.Facts)
            .Takes<WorkReport>()
            .WithSummary(
                "Reports work done in a plan's break. It becomes maintenance facts once, however often it is reported."
            );
        api.MapGet("/completions", ListAsync)
            .Needs(Scope.Read)
            .WithSummary("Work done for plans and alerts, however it was reported, newest first");
    }

    private static async Task<Accepted<Page<Completion>>> ReportAsync(
        string id,
        HttpContext http,
        Store store,
        TimeProvider clock,
        [FromServices] WorkRecorder recorder
    )
    {
        var known = await PlanTable.FindAsync(store, id)
            ?? throw new RefusedException(
                StatusCodes.Status404NotFound,
                $"No plan {Names.Quote(id)} has reached the dispatch service. If it was made a moment ago, "
                    + "send this again."
            );
        var now = clock.GetUtcNow();
        var report = JsonText.Read(await http.Request.ReadBodyAsync(), input => WorkReports.Read(input, known, now));
        var reported = report.Completions(known, http.Caller(), now).ToList();
        var trigger = WorkTrigger.BreakOf(known.Plan);
        await AwaitRetractionsAsync(store, trigger, reported.Select(each => each.Work.Component), http.RequestAborted);
        var recorded = await store.WriteAssetAsync(trigger.Asset, async transaction =>
        {
            var all = new List<Completion>();
            foreach (var (work, namesAction) in reported)
            {
                var counted = await recorder.ReportAsync(transaction, trigger, work, namesAction);
                all.Add(counted.Action == work.Action ? counted : throw Contradiction(counted));
            }

            return all;
        });
        return TypedResults.Accepted((string?)null, new Page<Completion>(recorded, null));
    }

    // A report gives way to earlier work. The caller may just have retracted that, and the news be still on its way.
    private static async Task AwaitRetractionsAsync(
        Store store,
        WorkTrigger trigger,
        IEnumerable<string> components,
        CancellationToken aborted
    )
    {
        var done = await store.WriteAsync(transaction =>
            new WorkRecords(transaction, trigger.Asset).Ledger.WorkSinceAsync(trigger)
        );
        if (components.Any(done.Concerns))
        {
            await store.UntilHandledAsync<FactsReceived>(aborted);
            await store.UntilHandledAsync<ReplayDeferred>(aborted);
            await store.UntilHandledAsync<MaintenanceChanged>(aborted);
        }
    }

    private static ConflictException Contradiction(Completion earlier) =>
        new(
            $"{Names.Quote(earlier.Action)} has already been reported for {Names.Quote(earlier.Component)} in this "
                + $"break, at {earlier.Time.UtcDateTime:s}Z, so nothing was recorded. To correct that or add to it, "
                + "send facts to /v1/facts."
        );

    private static Task<Page<Completion>> ListAsync(string? asset, [AsParameters] PageRequest page, Store store) =>
        WorkRecords.ListCompletionsAsync(store, asset, page);
}
