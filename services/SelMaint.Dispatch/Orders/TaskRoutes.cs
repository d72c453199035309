using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

internal static class TaskRoutes
{
    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/tasks", ListAsync)
            .Needs(Scope.Read)
            .WithSummary("The tasks sent to work-order systems and what has become of them, newest first");

    private static Task<Page<TaskEntry>> ListAsync(
        [Description("Keeps only the items of the subscription with this id.")] string? subscription,
        string? asset,
        [Description("unsent, open, started, done, cancelled, missing or skipped")] string? status,
        [AsParameters] PageRequest page,
        Store store
    ) => TaskQueries.ListAsync(store, subscription, asset, QueryChoice.Parse<WorkStatus>(nameof(status), status), page);
}
