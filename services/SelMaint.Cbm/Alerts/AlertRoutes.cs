using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Results;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Cbm.Alerts;

internal static class AlertRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/alerts", ListAsync).Needs(Scope.Read).WithSummary("Alerts, newest first");
        api.MapGet("/alerts/{id}", GetAsync).Needs(Scope.Read).WithSummary("One alert");
        api.MapPost("/alerts/{id}/acknowledge", AcknowledgeAsync)
            .Needs(Scope.Plan)
            .Accepts<Decision>(isOptional: true, "application/json", "*/*")
            .WithSummary("Records that a person has seen the alert, with any note. It stays open.");
    }

    private static async Task<Alert> AcknowledgeAsync(string id, HttpContext http, Store store, TimeProvider clock)
    {
        var note = DecisionJson.Parse(await http.Request.ReadBodyAsync()).Note;
        var acknowledgement = new Acknowledgement(http.Caller(), clock.GetUtcNow(), note);
        var alert = await GetAsync(id, store);
        return await store.WriteAsync(transaction =>
            AlertQueries.AcknowledgeAsync(transaction, alert, acknowledgement)
        );
    }

    private static Task<Page<Alert>> ListAsync(
        string? asset,
        string? component,
        [Description("open, closed or withdrawn")] string? status,
        [AsParameters] PageRequest page,
        Store store
    ) => AlertQueries.ListAsync(store, asset, component, QueryChoice.Parse<AlertStatus>(nameof(status), status), page);

    private static async Task<Alert> GetAsync(string id, Store store) =>
        await AlertQueries.FindAsync(store, id) ?? throw RefusedException.NotFound("alert", id);
}
