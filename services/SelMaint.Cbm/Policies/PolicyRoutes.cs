using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Cbm.Policies;

internal static class PolicyRoutes
{
    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/policies", ListAsync)
            .Needs(Scope.Read)
            .WithSummary("The policies worked out for designs that say optimise, newest version first");

    private static Task<Page<OptimisedPolicy>> ListAsync(
        string? design,
        [Description("Keeps only those of this component type")] string? type,
        [AsParameters] PageRequest page,
        Store store
    ) => PolicyQueries.ListAsync(store, design, type, page);
}
