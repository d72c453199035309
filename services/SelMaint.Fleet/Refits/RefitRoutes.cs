using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;

namespace SelMaint.Fleet.Refits;

internal static class RefitRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/refits", RequestAsync)
            .Needs(Scope.Admin)
            .Takes<RefitRequest>()
            .WithSummary(
                "Starts fitting a component type to the facts of all assets of its design. "
                    + "It changes nothing until it is accepted."
            );
        api.MapGet("/refits", ListAsync).Needs(Scope.Read).WithSummary("Refits, newest first");
        api.MapGet("/refits/{id}", GetAsync)
            .Needs(Scope.Read)
            .WithSummary("A refit, with the current and the proposed model side by side");
        api.MapGet("/refits/{id}/design", DesignAsync)
            .Needs(Scope.Read)
            .Produces<Problem>()
            .WithSummary("The design that a refit proposes");
        api.MapPost("/refits/{id}/accept", AcceptAsync)
            .Needs(Scope.Admin)
            .WithSummary(
                "Makes the proposal the design's next version. Refused with 409 if the design has changed since."
            );
        api.MapPost("/refits/{id}/reject", RejectAsync)
            .Needs(Scope.Admin)
            .WithSummary("Turns down a proposal, or a refit that is still running");
    }

    private static async Task<Accepted<Refit>> RequestAsync(HttpContext http, [FromServices] RefitBook refits)
    {
        var refit = await refits.RequestAsync(
            JsonText.Read(await http.Request.ReadBodyAsync(), RefitRequests.Read),
            http.Caller()
        );
        return TypedResults.Accepted($"/v1/refits/{refit.Id}", refit);
    }

    private static Task<Page<Refit>> ListAsync(
        string? design,
        [Description("Keeps only those of this component type")] string? type,
        [Description("running, proposed, accepted, rejected, tooFewFailures or noFit")] string? status,
        [AsParameters] PageRequest page,
        [FromServices] RefitBook refits
    ) => refits.ListAsync(design, type, QueryChoice.Parse<RefitStatus>(nameof(status), status), page);

    private static Task<Refit> GetAsync(string id, [FromServices] RefitBook refits) => refits.GetAsync(id);

    private static async Task<ContentHttpResult> DesignAsync(string id, [FromServices] RefitBook refits) =>
        TypedResults.Text(await refits.ProposedDesignAsync(id), "application/json");

    private static Task<Refit> AcceptAsync(string id, HttpContext http, [FromServices] RefitBook refits) =>
        refits.AcceptAsync(id, http.Caller());

    private static Task<Refit> RejectAsync(string id, HttpContext http, [FromServices] RefitBook refits) =>
        refits.RejectAsync(id, http.Caller());
}
