using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Planning;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

internal static class DesignRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/designs/{id}", PutAsync)
            .Needs(Scope.Admin)
            .Takes<Problem>()
            .WithSummary("Stores a design. A changed one is a new version, under which its assets are recomputed.");
        api.MapGet("/designs", ListAsync).Needs(Scope.Read).WithSummary("The newest version of each design");
        api.MapGet("/designs/{id}", GetAsync)
            .Needs(Scope.Read)
            .Produces<Problem>()
            .WithSummary("A design, as a problem file");
        api.MapGet("/designs/{id}/versions", VersionsAsync)
            .Needs(Scope.Read)
            .WithSummary("Who changed a design and when, newest first");
        api.MapPost("/designs/{id}/archive", ArchiveAsync)
            .Needs(Scope.Admin)
            .WithSummary("Takes a design out of the list, and out of use. Nothing is deleted.");
        api.MapPost("/designs/{id}/restore", RestoreAsync)
            .Needs(Scope.Admin)
            .WithSummary("Brings an archived design back");
    }

    private static async Task<Results<Created<SavedDesign>, Ok<SavedDesign>>> PutAsync(
        string id,
        HttpContext http,
        Store store,
        [FromServices] DesignVersions versions
    )
    {
        var problem = Problem.Parse(await http.Request.ReadBodyAsync());

        // A structure too entangled to evaluate is refused now, and not at the end of some mission.
        _ = MissionReliability.LogOf(problem);
        var (version, isNew) = await store.WriteAsync(async transaction =>
        {
            var newest = await DesignVersions.LockAsync(transaction, id);
            return (await versions.SaveAsync(transaction, id, newest, problem, http.Caller()), newest is null);
        });
        return isNew
            ? TypedResults.Created((string?)null, new SavedDesign(id, version))
            : TypedResults.Ok(new SavedDesign(id, version));
    }

    private static async Task<ContentHttpResult> GetAsync(
        string id,
        [Description("The newest if left out")] long? version,
        Store store
    ) =>
        TypedResults.Text(
            await DesignQueries.FindFileAsync(store, id, version)
                ?? throw RefusedException.NotFound(version is null ? "design" : $"version {version} of the design", id),
            "application/json"
        );

    private static Task<NoContent> ArchiveAsync(string id, HttpContext http, Store store, TimeProvider clock) =>
        ChangeAsync(id, store, transaction =>
            DesignArchive.AddAsync(transaction, id, http.Caller(), clock.GetUtcNow())
        );

    private static Task<NoContent> RestoreAsync(string id, Store store) =>
        ChangeAsync(id, store, transaction => DesignArchive.RemoveAsync(transaction, id));

    private static Task<NoContent> ChangeAsync(string id, Store store, Func<Transaction, Task> change) =>
        store.WriteAsync(async transaction =>
        {
            _ = await DesignVersions.LockAsync(transaction, id) ?? throw RefusedException.NotFound("design", id);
            await change(transaction);
            return TypedResults.NoContent();
        });

    private static Task<Page<DesignVersion>> ListAsync(
        [Description("Lists the archived designs instead")] bool? archived,
        [AsParameters] PageRequest page,
        Store store
    ) => DesignQueries.ListNewestAsync(store, archived == true, page);

    private static async Task<Page<DesignVersion>> VersionsAsync(
        string id,
        [AsParameters] PageRequest page,
        Store store
    ) =>
        await DesignQueries.ListVersionsAsync(store, id, page) is { Items.Count: > 0 } found
            ? found
            : throw RefusedException.NotFound("design", id);
}
