using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using SelMaint.Platform.Http;

namespace SelMaint.Platform.OpenApi;

/// <summary>Adds to each route the problem details that it can answer with.</summary>
internal sealed class ErrorResponses : IOpenApiOperationTransformer
{
    private const string SchemaName = "ProblemDetails";

    private static readonly Failure[] Failures =
    [
        new(
            "400",
            "BadInput",
            "The request is wrong, and nothing was changed. `errors` names each place and cause.",
            route => HasBody(route) || route.Parameters?.Count > 0
        ),
        new("401", "NotAuthenticated", "The key or token is missing or not valid.", IsGuarded),
        new("403", "NotAllowed", "The caller lacks the scope, or may not call from there.", IsGuarded),
        new("404", "NotFound", "There is nothing with this id.", route =>
            route.Parameters?.Any(parameter => parameter.In == ParameterLocation.Path) == true
        ),
        new(
            "413",
            "TooLarge",
            $"The body passes a limit, such as {RequestBody.MaxBytes >> 20} MB after decompression.",
            HasBody
        ),
        new("415", "UnsupportedType", "The Content-Type or Content-Encoding is not one that is read.", HasBody),
        new(
            "429",
            "Busy",
            "Too much is waiting, or the caller is too fast. Send the request again.",
            _ => true,
            Retry: true
        ),
        new(
            "503",
            "Unavailable",
            "The database, the broker or a service is not answering. Send the request again.",
            _ => true,
            Retry: true
        ),
        new("default", "OtherFailure", "Any other refusal or failure. `detail` says which.", _ => true),
    ];

    public async Task TransformAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var document = context.Document!;
        if (document.Components?.Schemas?.ContainsKey(SchemaName) != true)
        {
            document.AddComponent<IOpenApiSchema>(
                SchemaName,
                await context.GetOrCreateSchemaAsync(typeof(ProblemDocument), null, cancellationToken)
            );
        }

        foreach (var failure in Failures.Where(failure => failure.CanMeet(operation)))
        {
            document.AddComponent<IOpenApiResponse>(failure.Name, ResponseOf(failure, document));
            operation.Responses ??= [];
            operation.Responses.TryAdd(failure.Status, new OpenApiResponseReference(failure.Name, document));
        }
    }

    private static bool HasBody(OpenApiOperation route) => route.RequestBody is not null;

    private static bool IsGuarded(OpenApiOperation route) => route.Security?.Count > 0;

    private static OpenApiResponse ResponseOf(Failure failure, OpenApiDocument document) =>
        new()
        {
            Description = failure.Description,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(SchemaName, document) },
            },
            Headers = !failure.Retry
                ? null
                : new Dictionary<string, IOpenApiHeader>
                {
                    ["Retry-After"] = new OpenApiHeader
                    {
                        Description = "Seconds to wait first.",
                        Schema = new OpenApiSchema { Type = JsonSchemaType.Integer },
                    },
                },
        };

    private sealed record Failure(
        string Status,
        string Name,
        string Description,
        Func<OpenApiOperation, bool> CanMeet,
        bool Retry = false
    );
}
