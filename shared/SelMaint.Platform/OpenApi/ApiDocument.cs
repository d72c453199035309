using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace SelMaint.Platform.OpenApi;

/// <summary>
/// Sets up <c>/openapi/v1.json</c>. Everything is derived from the routes and their types, so a new route needs only a
/// summary and a scope.
/// </summary>
internal static class ApiDocument
{
    public const string SecurityScheme = "bearer";

    public static void Configure(OpenApiOptions options)
    {
        var types = new TypeSchemas();
        options.ShouldInclude = route => route.RelativePath?.StartsWith("v1/", StringComparison.Ordinal) == true;
        options.CreateSchemaReferenceId = types.NameOf;
        options.AddSchemaTransformer(types);
        options.AddOperationTransformer(new Operations());
        options.AddOperationTransformer(new ErrorResponses());
        options.AddDocumentTransformer(
            (document, _, _) =>
            {
                Describe(document);
                FileSchemas.AddTo(document);
                return Task.CompletedTask;
            }
        );
    }

    private static void Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "SelMaint",
            Version = typeof(ApiDocument).Assembly.GetName().Version!.ToString(3),
            Description =
                "Selective maintenance for fleets: store a design, register assets, send facts, "
                + "and read alerts and plans. "
                + "Answers may gain fields, so ignore those that you do not know. "
                + "A request with an unknown field is refused.",
        };

        // Behind a proxy, this process's own address is not the one that the client used.
        document.Servers = [new OpenApiServer { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            SecurityScheme,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description =
                    "An API key from `selmaint keys create`, or an OIDC access token. "
                    + "The scope `admin` includes the others. "
                    + "A server that has neither asks for none, and serves loopback only.",
            }
        );
    }
}
