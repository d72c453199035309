using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Problems;
using SelMaint.Planner.Plans;
using SelMaint.Platform.Access;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Exports;

internal static class ExportRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/plans/{id}/csv", CsvAsync)
            .Needs(Scope.Read)
            .Produces<string>(contentType: "text/csv")
            .WithSummary("The plan's tasks, for a spreadsheet");
        api.MapGet("/plans/{id}/job-sheet", JobSheetAsync)
            .Needs(Scope.Read)
            .Produces<string>(contentType: "text/html")
            .WithSummary("The plan as a page to print");
    }

    private static async Task<ContentHttpResult> CsvAsync(string id, HttpResponse response, Store store)
    {
        var plan = await store.PlanAsync(id);
        response.Headers.ContentDisposition = $"attachment; filename={plan.Id}.csv";
        return TypedResults.Text(PlanCsv.Of(plan), "text/csv; charset=utf-8");
    }

    private static async Task<ContentHttpResult> JobSheetAsync(string id, HttpResponse response, Store store)
    {
        response.Headers.ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'";
        var problem = Stored.Parse<Problem>(await store.ProblemAsync(id));
        return TypedResults.Text(JobSheet.Of(await store.PlanAsync(id), problem.Currency), "text/html; charset=utf-8");
    }
}
