using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest;

internal static class IngestRoutes
{
    public static void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/facts", PostAsync)
            .Needs(Scope.Facts)
            .Takes<Fact[]>([.. FactFormats.ContentTypes.Skip(1)])
            .WithMetadata([.. FactQueryOptions.All])
            .WithSummary("Takes facts, all or none. They are durable once this answers 202, and safe to send again.");

    private static async Task<Accepted<Receipt>> PostAsync(
        HttpContext http,
        TimeProvider clock,
        [FromServices] FactIntake intake,
        [FromServices] FactRequest reader
    )
    {
        var request = http.Request;
        var format = FactFormats.FromContentType(request.ContentType);
        if (format is null && !FactFormats.IsSenml(request.ContentType))
        {
            throw new RefusedException(
                StatusCodes.Status415UnsupportedMediaType,
                $"Content-Type must be one of {string.Join(", ", FactFormats.ContentTypes)}."
            );
        }

        var options = FactQueryOptions.Read(request.Query, clock.GetUtcNow(), request.ContentType);
        intake.EnsureRoom();

        var read = await reader.ReadAsync(request, format, options);
        await intake.AcceptAsync(read, http.Caller());
        return TypedResults.Accepted((string?)null, new Receipt(read.Facts.Count));
    }
}
