using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest;

internal static class IngestRoutes
{
    private const int MaxFactsPerRequest = 500_000;

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/facts", PostAsync)
            .Needs(Scope.Facts)
            .Takes<Fact[]>([.. FactFormats.ContentTypes.Skip(1)])
            .WithMetadata([.. FactQueryOptions.All])
            .WithSummary("Takes facts, all or none. They are durable once this answers 202, and safe to send again.");

    private static async Task<Accepted<Receipt>> PostAsync(
        HttpContext http,
        TimeProvider clock,
        [FromServices] FactIntake intake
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

        var body = await request.ReadBodyAsync();
        using var content = new MemoryStream(body.Array!, body.Offset, body.Count);
        var facts = format is { } declared
            ? FactReader.Read(content, declared, options).Take(MaxFactsPerRequest + 1).ToList()
            : JsonText.Read(body, new SenmlPack(ReadingSource.None, _ => options.Now, options).Read);
        if (facts.Count > MaxFactsPerRequest)
        {
            throw new RefusedException(
                StatusCodes.Status413PayloadTooLarge,
                $"One request may hold at most {MaxFactsPerRequest:N0} facts. `selmaint send` splits a large file."
            );
        }

        await intake.AcceptAsync(facts, http.Caller());
        return TypedResults.Accepted((string?)null, new Receipt(facts.Count));
    }
}
