namespace SelMaint.EndToEnd.Tests.Access;

/// <summary>A route as the server's OpenAPI document describes it.</summary>
internal sealed record ApiRoute(HttpMethod Method, string Path, string? Scope)
{
    public static async Task<List<ApiRoute>> AllAsync(Api api) =>
        [
            .. from path in (await api.GetAsync("/openapi/v1.json"))["paths"]!.AsObject()
            where path.Key.StartsWith("/v1/", StringComparison.Ordinal)
            from operation in path.Value!.AsObject()
            select new ApiRoute(
                HttpMethod.Parse(operation.Key),
                path.Key,
                (string?)operation.Value!["security"]?[0]?["bearer"]?[0]
            ),
        ];

    /// <summary>Calls it for an id that does not exist, with a body such as an HTML form can send.</summary>
    public Task<Answer> CallAsync(Api api) =>
        api.TryAsync(Method, string.Concat(Path.Split('{', '}')), Method == HttpMethod.Get ? null : "{}", "text/plain");
}
