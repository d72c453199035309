using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;

namespace SelMaint.Platform.OpenApi;

/// <summary>Gives each route its id, its scope, and a true account of its parameters and body.</summary>
internal sealed class Operations : IOpenApiOperationTransformer
{
    public Task TransformAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var path = context.Description.RelativePath!.Split('/', StringSplitOptions.RemoveEmptyEntries)[1..];
        operation.OperationId ??= IdOf(context.Description.HttpMethod!, path);
        if (metadata.OfType<NeededScope>().LastOrDefault() is { } needed)
        {
            var scope = needed.Scope.Name();
            operation.Security =
            [
                new() { [new OpenApiSecuritySchemeReference(ApiDocument.SecurityScheme, context.Document)] = [scope] },
            ];
            operation.Description = $"{operation.Description} Needs the scope `{scope}`.".TrimStart();
        }

        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
        {
            Describe(parameter, path);
        }

        operation.Parameters =
        [
            .. operation.Parameters ?? [],
            .. metadata.OfType<QueryOption>().Select(option => option.ToParameter()),
        ];
        DescribeBody(operation.RequestBody?.Content);
        return Task.CompletedTask;
    }

    // From the method and the path alone, so that it changes only if they do: GET /v1/plans/{id}/problem is
    // getPlansByIdProblem.
    private static string IdOf(string method, string[] path) =>
        method.ToLowerInvariant()
        + string.Concat(
            path.SelectMany(segment =>
                    segment
                        .Replace("{", "by-", StringComparison.Ordinal)
                        .Split(['-', '.', '}'], StringSplitOptions.RemoveEmptyEntries)
                )
                .Select(word => char.ToUpperInvariant(word[0]) + word[1..])
        );

    private static void Describe(OpenApiParameter parameter, string[] path)
    {
        switch (parameter)
        {
            case { In: ParameterLocation.Path }:
                var list = path.TakeWhile(segment =>
                        !segment.Contains($"{{{parameter.Name}}}", StringComparison.Ordinal)
                    )
                    .LastOrDefault();
                parameter.Description ??= $"The id of one of the {list?.Replace('-', ' ')}, percent-encoded.";
                if (parameter.Schema is OpenApiSchema { Type: JsonSchemaType.String } id)
                {
                    id.MinLength = 1;
                    id.MaxLength = Names.MaxIdLength;
                }

                break;
            case { Name: "limit", Schema: OpenApiSchema limit }:
                parameter.Description = "The most items in one page.";
                limit.Minimum = "1";
                limit.Maximum = $"{Listing.MaxLimit}";
                limit.Default = Listing.DefaultLimit;
                break;
            case { Name: "cursor" }:
                parameter.Description =
                    "The `next` of the page before. Leave it out for the first page, "
                    + "and keep the other parameters as they were.";
                break;
            case { Name: "asset" or "component" or "design" or "mission" }:
                parameter.Description ??= $"Keeps only the items of the {parameter.Name} with this id.";
                break;
        }
    }

    // The framework gives every content type the schema of the JSON body. The wildcard is there only to let mislabelled
    // bodies in.
    private static void DescribeBody(IDictionary<string, OpenApiMediaType>? content)
    {
        content?.Remove("*/*");
        foreach (var (type, media) in content?.Where(entry => entry.Key != "application/json") ?? [])
        {
            var isText =
                type.StartsWith("text/", StringComparison.Ordinal) || type.EndsWith("json", StringComparison.Ordinal);
            media.Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = isText ? null : "binary" };
        }
    }
}
