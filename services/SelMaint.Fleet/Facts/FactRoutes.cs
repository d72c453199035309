using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Fleet.History;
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

    private static Task<Page<FactEntry>> ListAsync(
        string? asset,
        string? component,
        [Description("A kind of fact, such as failure")] string? kind,
        [Description("counted, waiting, setAside or retracted")] string? status,
        [Description("The earliest time, included")] DateTimeOffset? from,
        [Description("The latest time, included")] DateTimeOffset? to,
        [AsParameters] PageRequest page,
        Store store
    ) =>
        new Listing("fleet_facts", FactRows.Columns, "asset", "time#", "number#")
            .WhereEquals("asset", asset)
            .WhereEquals("component", component)
            .Where("kind =", (long?)QueryChoice.Parse<FactKind>(nameof(kind), kind))
            .Where(QueryChoice.Parse<FactStatus>(nameof(status), status)?.Condition() ?? "1 = 1")
            .Where("time >=", from?.UtcTicks)
            .Where("time <=", to?.UtcTicks)
            .ReadAsync(store, page, row => EntryOf(FactRows.Read(row, row.GetString(row.FieldCount - 3))));

    private static FactEntry EntryOf(RecordedFact recorded)
    {
        var detail = recorded.Verdict.Explanation();
        var reason = detail is null ? (Verdict?)null : recorded.Verdict;
        return new FactEntry(recorded.Fact, recorded.Verdict.Status(), reason, detail, recorded.SentBy);
    }
}
