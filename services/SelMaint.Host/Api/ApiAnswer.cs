using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;

namespace SelMaint.Host.Api;

/// <summary>Puts a server's answers, RFC 9457 problem details among them, into plain words.</summary>
internal static class ApiAnswer
{
    private const int MaxShownLength = 1000;
    private const int MaxShownErrors = 100;

    public static JsonElement Parse(byte[] body)
    {
        try
        {
            return body.Length == 0
                ? default
                : JsonElement.Parse(body, new JsonDocumentOptions { MaxDepth = 2 * JsonText.MaxDepth });
        }
        catch (JsonException)
        {
            return default;
        }
    }

    public static Exception Refusal(HttpResponseMessage response, JsonElement problem, Uri server)
    {
        var status = (int)response.StatusCode;
        var detail = Text(problem, "detail") ?? Text(problem, "title");
        if (status is 400 or 409 or 422)
        {
            return ErrorsIn(problem) is { Count: > 0 } errors
                ? new InputException(errors)
                : new InputException($"refused by {server}", detail ?? $"status {status}, with no reason given");
        }

        var meaning = status switch
        {
            >= 300 and < 400 => $"redirects to {Printable($"{response.Headers.Location}")}, which is not followed; "
                + "if you trust it, give it with --url",
            401 when response.RequestMessage?.Headers.Authorization is null =>
                "needs a key; give it with --api-key or SELMAINT_API_KEY",
            401 => "does not know this key",
            403 => "does not allow this with this key",
            404 or 405 => $"has no {response.RequestMessage?.RequestUri?.AbsolutePath}; check --url",
            413 => "refuses a request of this size",
            429 or 502 or 503 or 504 => "stays busy or unavailable; try again later",
            _ => "failed",
        };
        return new CommandFailedException($"{server} {meaning} ({status}{(detail is null ? "" : $": {detail}")})");
    }

    /// <summary>Another program's text, made safe for one line of a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Take(MaxShownLength).Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static List<InputError> ErrorsIn(JsonElement problem) =>
        Field(problem, "errors") is { ValueKind: JsonValueKind.Array } errors
            ?
            [
                .. errors
                    .EnumerateArray()
                    .Take(MaxShownErrors)
                    .Select(error => new InputError(Text(error, "place") ?? "$", Text(error, "cause") ?? "refused")),
            ]
            : [];

    private static string? Text(JsonElement owner, string name) =>
        Field(owner, name) is { ValueKind: JsonValueKind.String } text ? Printable(text.GetString()!) : null;

    private static JsonElement Field(JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out var value) ? value : default;
}
