using System.Net;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Components;
using SelMaint.Console.SignIn;
using SelMaint.Console.Site;
using SelMaint.Contracts;
using SelMaint.Contracts.Input;
using SelMaint.Platform;
using SelMaint.Platform.Hosting;

namespace SelMaint.Console.Api;

/// <summary>The API, as the visitor. Every failure is an <see cref="ApiException"/>.</summary>
internal sealed class ApiClient(OwnApi api, Visitor visitor, FirstAnswers firstAnswers, NavigationManager navigation)
{
    public async Task<T> GetAsync<T>(FormattableString path) => Parse<T>(await GetTextAsync(path));

    public async Task<string> GetTextAsync(FormattableString path)
    {
        var target = Escaped.Address(path);
        return firstAnswers.Take(target)
            ?? firstAnswers.Keep(target, await SendAsync(HttpMethod.Get, target, null, default));
    }

    public async Task<bool> ExistsAsync(FormattableString path)
    {
        try
        {
            await SendAsync(HttpMethod.Get, Escaped.Address(path), null, default);
            return true;
        }
        catch (ApiException missing) when (missing.Status == (int)HttpStatusCode.NotFound)
        {
            return false;
        }
    }

    /// <param name="body">Content, or else something to send as JSON.</param>
    public async Task<T> PostAsync<T>(
        FormattableString path,
        object? body = null,
        CancellationToken cancellation = default
    ) => Parse<T>(await SendAsync(HttpMethod.Post, Escaped.Address(path), body, cancellation));

    public Task PostAsync(FormattableString path, object? body = null) =>
        SendAsync(HttpMethod.Post, Escaped.Address(path), body, default);

    public async Task<T> PutAsync<T>(FormattableString path, object body) =>
        Parse<T>(await SendAsync(HttpMethod.Put, Escaped.Address(path), body, default));

    public Task DeleteAsync(FormattableString path) =>
        SendAsync(HttpMethod.Delete, Escaped.Address(path), null, default);

    public static HttpContent Json(string text) => new StringContent(text, Encoding.UTF8, "application/json");

    private static T Parse<T>(string json) => JsonSerializer.Deserialize<T>(json, ContractJson.Options)!;

    private async Task<string> SendAsync(HttpMethod method, string target, object? body, CancellationToken cancellation)
    {
        try
        {
            var content = body is null
                ? null
                : body as HttpContent ?? Json(JsonSerializer.Serialize(body, ContractJson.Options));
            using var response = await api.SendAsync(
                method,
                target,
                content,
                await visitor.BearerAsync(),
                cancellation
            );
            var text = await response.Content.ReadAsStringAsync(cancellation);
            if (response.IsSuccessStatusCode)
            {
                return text;
            }

            if (response.StatusCode == HttpStatusCode.Unauthorized)
            {
                navigation.NavigateTo(
                    Links.SignIn(new Uri(navigation.Uri).PathAndQuery, Refusal.Ended),
                    forceLoad: true
                );
            }

            var problem =
                response.Content.Headers.ContentType?.MediaType == "application/problem+json"
                    ? Parse<ProblemDetails>(text)
                    : null;
            throw new ApiException(
                (int)response.StatusCode,
                problem?.Detail ?? $"The server answered {response.ReasonPhrase}.",
                problem?.Errors
            );
        }
        catch (UnavailableException outage)
        {
            throw new ApiException((int)HttpStatusCode.ServiceUnavailable, outage.Message);
        }
        catch (Exception loss)
            when (loss is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new ApiException(0, "The server did not answer.");
        }
    }

    private sealed record ProblemDetails(string Detail, IReadOnlyList<InputError>? Errors);
}
