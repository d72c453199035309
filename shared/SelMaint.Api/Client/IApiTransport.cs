namespace SelMaint.Contracts.Api.Client;

/// <summary>Carries an <see cref="ApiClient"/>'s requests: to which server, with whose key, and how often.</summary>
public interface IApiTransport
{
    /// <returns>The body of a successful answer.</returns>
    /// <exception cref="ApiException">The server refused, or did not answer.</exception>
    Task<string> SendAsync(ApiRequest request, CancellationToken cancellation);
}

/// <param name="Target">An escaped path and query, from the first slash.</param>
public sealed record ApiRequest(HttpMethod Method, string Target, ApiBody? Body = null);

/// <param name="MediaType">Null leaves it to the server to tell from the bytes.</param>
public sealed record ApiBody(ReadOnlyMemory<byte> Bytes, string? MediaType)
{
    public static ApiBody Json(ReadOnlyMemory<byte> json) => new(json, "application/json");

    public static ApiBody JsonLines(ReadOnlyMemory<byte> lines) => new(lines, "application/x-ndjson");

    /// <summary>New content each time, so that a request can be repeated.</summary>
    public HttpContent ToContent() =>
        new ReadOnlyMemoryContent(Bytes) { Headers = { ContentType = MediaType is null ? null : new(MediaType) } };
}
