using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Dispatch.Orders;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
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
            .WithSummary("Work reported done, by callback or by a work-order system, newest first");
    }

    private static async Task<Accepted<Page<Completion>>> ReportAsync(
        string id,
        HttpContext http,
        Store store,
        TimeProvider clock,
        [FromServices] CompletionLedger ledger
    )
    {
        var known = await LatestNews.FindPlanAsync(store, id)
            ?? throw new RefusedException(
                StatusCodes.Status404NotFound,
                $"No plan {Names.Quote(id)} has reached the dispatch service. If it was made a moment ago, "
                    + "send this again."
            );
        var now = clock.GetUtcNow();
        var report = JsonText.Read(await http.Request.ReadBodyAsync(), input => WorkReports.Read(input, known, now));
        var recorded = await store.WriteAssetAsync(known.Plan.Asset, async transaction =>
        {
            var all = new List<Completion>();
            foreach (var done in report.Completions(known, http.Caller(), now))
            {
                var counted = await ledger.RecordAsync(transaction, Demand.BreakOf(known.Plan), done);
                all.Add(counted.Action == done.Action ? counted : throw Contradiction(counted));
            }

            return all;
        });
        return TypedResults.Accepted((string?)null, new Page<Completion>(recorded, null));
    }

    private static RefusedException Contradiction(Completion earlier) =>
        new(
            StatusCodes.Status409Conflict,
            $"{Names.Quote(earlier.Action)} has already been reported for {Names.Quote(earlier.Component)} "
                + "in this break, "
                + $"at {earlier.Time.UtcDateTime:s}Z, so nothing was recorded. To correct that or add to it, "
                + "send facts to /v1/facts."
        );

    private static Task<Page<Completion>> ListAsync(string? asset, [AsParameters] PageRequest page, Store store) =>
        CompletionLedger.ListAsync(store, asset, page);
}
