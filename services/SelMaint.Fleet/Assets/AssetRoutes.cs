using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Fleet.Curves;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.Facts;
using SelMaint.Planning;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Assets;

internal static class AssetRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPut("/assets/{id}", PutAsync)
            .Needs(Scope.Admin)
            .Takes<Registration>()
            .WithSummary(
                "Registers an asset or corrects how it started. Facts that were waiting for it count at once."
            );
        api.MapGet("/assets", ListAsync).Needs(Scope.Read).WithSummary("The registered assets");
        api.MapGet("/assets/{id}", GetAsync).Needs(Scope.Read).WithSummary("An asset's present state");
        api.MapGet("/assets/{id}/problem", ProblemAsync)
            .Needs(Scope.Read)
            .WithSummary("The problem that a mission ending now would pose");
        api.MapGet("/assets/{id}/components/{component}/history", HistoryAsync)
            .Needs(Scope.Read)
            .WithSummary("A component's finished cycles, oldest first");
        api.MapGet("/assets/{id}/components/{component}/curve", CurveAsync)
            .Needs(Scope.Read)
            .WithSummary("A component's hazard, reliability and sensors across its history, and a forecast");
    }

    private static async Task<Results<Created<AssetEntry>, Ok<AssetEntry>>> PutAsync(
        string id,
        HttpContext http,
        TimeProvider clock,
        [FromServices] DesignCatalog designs,
        [FromServices] AssetDirectory assets
    )
    {
        var body = await http.Request.ReadBodyAsync();
        var designId = JsonText.Read(body, Registrations.DesignIn);
        var epoch = await designs.EpochAsync();
        var design = await designs.LatestAsync(designId, epoch)
            ?? throw new InputException(
                "$.design",
                $"{Names.Unknown("design", designId, designs.KnownIds)} (store a design first, "
                    + $"with PUT /v1/designs/{{id}})"
            );
        var registered = new Registered(
            JsonText.Read(body, input => Registrations.Read(input, design)),
            http.Caller(),
            clock.GetUtcNow()
        );
        var outcome = await assets.CallAsync(id, grain => grain.RegisterAsync(registered, epoch));

        // A version stored meanwhile has gone over its assets without finding this one.
        var laterEpoch = await designs.EpochAsync();
        var entry = new AssetEntry(
            id,
            designId,
            laterEpoch == epoch
                ? design.Version
                : (await assets.CallAsync(id, grain => grain.RefreshAsync(laterEpoch)))!.Value
        );
        return outcome switch
        {
            RegistrationOutcome.Created => TypedResults.Created((string?)null, entry),
            RegistrationOutcome.Saved => TypedResults.Ok(entry),
            _ => throw new RefusedException(
                StatusCodes.Status409Conflict,
                "The asset's starting meter and states can no longer be changed, "
                    + "because its early sensor samples have been dropped."
            ),
        };
    }

    private static Task<Page<AssetEntry>> ListAsync(
        string? design,
        [AsParameters] PageRequest page,
        [FromServices] AssetTables tables
    ) => tables.ListAsync(design, page);

    private static async Task<AssetStatus> GetAsync(
        string id,
        Store store,
        [FromServices] DesignCatalog designs,
        [FromServices] AssetDirectory assets
    )
    {
        var view = await ViewAsync(id, store, designs, assets);
        var (waiting, setAside) = await FactRows.CountNotCountedAsync(store, id);
        var (registration, by, at) = view.Registered;
        var reliability = Math.Exp(MissionReliability.LogOf(view.Problem));
        return new AssetStatus(
            id,
            registration.Design,
            view.DesignVersion,
            by,
            at,
            view.Meter,
            view.LastFactAt,
            waiting,
            setAside,
            reliability,
            view.Components
        );
    }

    private static async Task<Problem> ProblemAsync(
        string id,
        Store store,
        [FromServices] DesignCatalog designs,
        [FromServices] AssetDirectory assets
    ) => (await ViewAsync(id, store, designs, assets)).Problem;

    private static async Task<Page<CycleEnd>> HistoryAsync(
        string id,
        string component,
        [AsParameters] PageRequest page,
        Store store,
        [FromServices] AssetTables tables,
        [FromServices] DesignCatalog designs,
        [FromServices] AssetDirectory assets
    )
    {
        if (!(await ViewAsync(id, store, designs, assets)).Components.Any(known => known.Id == component))
        {
            throw RefusedException.NotFound("component", component);
        }

        return await tables.ListFinishedCyclesAsync(id, component, page);
    }

    private static async Task<Curve> CurveAsync(
        string id,
        string component,
        Store store,
        [FromServices] DesignCatalog designs,
        [FromServices] AssetDirectory assets,
        [FromServices] CurveReader curves,
        CancellationToken aborted
    ) => await curves.ReadAsync(id, await ViewAsync(id, store, designs, assets), component, aborted);

    private static async Task<AssetView> ViewAsync(string id, Store store, DesignCatalog designs, AssetDirectory assets)
    {
        var epoch = await designs.EpochAsync();
        if (await assets.ViewAsync(id, epoch) is { } view)
        {
            return view;
        }

        var waiting = (await FactRows.CountNotCountedAsync(store, id)).Waiting;
        throw waiting == 0
            ? RefusedException.NotFound("asset", id)
            : new RefusedException(
                StatusCodes.Status404NotFound,
                $"The asset {Names.Quote(id)} is not registered. Facts waiting for it: {waiting}."
            );
    }
}
