using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Facts;

internal static class FactRoutes
{
    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/facts", ListAsync)
            .Needs(Scope.Read)
            .WithSummary("Stored facts by asset and time, each with whether it counts and if not, why");

    private static async Task<Page<FactEntry>> ListAsync(
        string? asset,
        string? component,
        [Description("A kind of fact, such as failure")] string? kind,
        [Description("counted, waiting, setAside or retracted")] string? status,
        [Description("The earliest time, included")] DateTimeOffset? from,
        [Description("The latest time, included")] DateTimeOffset? to,
        [Description("Reverses the order")] bool? newestFirst,
        [AsParameters] PageRequest page,
        Store store,
        [FromServices] NearMatches nearMatches
    )
    {
        var filter = new FactFilter(
            asset,
            component,
            QueryChoice.Parse<FactKind>(nameof(kind), kind),
            QueryChoice.Parse<FactStatus>(nameof(status), status),
            from,
            to,
            newestFirst == true
        );
        var found = await FactRows.ListAsync(store, filter, page);
        return found with { Items = await nearMatches.NameInAsync(found.Items) };
    }
}
