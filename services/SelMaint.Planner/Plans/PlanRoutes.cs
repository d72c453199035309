using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Plans;

internal static class PlanRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/plans", ListAsync)
            .Needs(Scope.Read)
            .WithSummary("Plans, the latest mission and its highest revision first");
        api.MapGet("/plans/{id}", GetAsync).Needs(Scope.Read).WithSummary("One plan");
        api.MapGet("/plans/{id}/problem", ProblemAsync)
            .Needs(Scope.Read)
            .Produces<Problem>()
            .WithSummary("The problem that the plan solves, as a file for `selmaint plan`");
    }

    private static Task<Page<Plan>> ListAsync(
        string? asset,
        string? mission,
        [Description("current, superseded or withdrawn")] string? standing,
        [Description("pending, approved or rejected")] string? approval,
        [AsParameters] PageRequest page,
        Store store
    ) =>
        store.ListPlansAsync(
            asset,
            mission,
            QueryChoice.Parse<PlanStanding>(nameof(standing), standing),
            QueryChoice.Parse<ApprovalStatus>(nameof(approval), approval),
            page
        );

    private static Task<Plan> GetAsync(string id, Store store) => store.PlanAsync(id);

    private static async Task<ContentHttpResult> ProblemAsync(string id, Store store) =>
        TypedResults.Text(await store.ProblemAsync(id), "application/json");
}
