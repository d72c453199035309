using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Domain.Designs;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

internal static class PolicyReviewRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/designs/{id}/policy-review", ReviewAsync)
            .Needs(Scope.Plan)
            .WithSummary("Sets each policy that was worked out for a design beside the best one. Nothing is stored.");
        api.MapPost("/designs/{id}/policy-review/accept", AcceptAsync)
            .Needs(Scope.Admin)
            .WithSummary("Has a design's policies worked out again, which gives it the best ones of the review");
    }

    private static async Task<PolicyReview> ReviewAsync(
        string id,
        Store store,
        [FromServices] SolveLimiter limiter,
        CancellationToken aborted
    )
    {
        var design = await store.WriteAsync(transaction => NewestAsync(transaction, id));
        using var turn = await limiter.TakeTurnAsync(aborted);
        var policies = await OwnThread.RunAsync(() => design.Definition.ReviewPolicies(aborted), aborted);
        return new PolicyReview(id, design.Version, policies);
    }

    private static Task<SavedDesign> AcceptAsync(
        string id,
        [Description("Only this component type's; all if left out")] string? type,
        [Description("The version that was reviewed. 409 if it is no longer the newest")] long? version,
        HttpContext http,
        Store store,
        [FromServices] DesignVersions versions
    ) =>
        store.WriteAsync(async transaction =>
        {
            var newest = await NewestAsync(transaction, id);
            if (version is not null && version != newest.Version)
            {
                throw new ConflictException($"The design is now at version {newest.Version}. Review it again.");
            }

            var types = Chosen(newest, type);
            return new SavedDesign(id, await versions.AskAgainAsync(transaction, newest, types, http.Caller()));
        });

    private static async Task<Design> NewestAsync(Transaction transaction, string id) =>
        await DesignVersions.LockAsync(transaction, id) ?? throw RefusedException.NotFound("design", id);

    private static List<string> Chosen(Design design, string? type)
    {
        List<string> workedOut =
        [
            .. design.Definition.Types.Where(entry => entry.Value.HasWorkedOutPolicy()).Select(entry => entry.Key),
        ];
        return workedOut.Count == 0 ? throw new ConflictException("The design has no policy that was worked out.")
            : type is null ? workedOut
            : workedOut.Contains(type) ? [type]
            : throw new InputException("type", Names.Unknown("type with a worked-out policy", type, workedOut));
    }
}
