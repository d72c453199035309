using System.Net;
using System.Text;
using System.Text.Json;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Systems;

/// <summary>JSON calls to another system, whose answers are not trusted to have any particular shape.</summary>
internal sealed class JsonApi(
    OutboundClient outbound,
    string key,
    Func<Task> beforeEachCall,
    CancellationToken cancellation
)
{
    private const int MaxQuotedLength = 300;

    public string Key => key;

    /// <param name="body">Null for a GET.</param>
    public async Task<JsonElement> CallAsync(string url, object? body, params (string Name, string? Value)[] headers)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, url);
        request.Content = body is null ? null : new StringContent(Stored.Json(body), Encoding.UTF8, "application/json");
        request.Headers.Accept.ParseAdd("application/json");
        foreach (var (name, value) in headers.Where(header => header.Value is not null))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        await beforeEachCall();
        using var response = await outbound.SendAsync(request, HttpCompletionOption.ResponseContentRead, cancellation);
        var answer = Parse(await response.Content.ReadAsByteArrayAsync(cancellation));
        if (!response.IsSuccessStatusCode)
        {
            var said = answer?.Field("Error").Text("message") ?? answer?.Text("message");
            var advice =
                response.StatusCode == HttpStatusCode.Unauthorized
                    ? "The API key is wrong or has expired: PUT the subscription with a new one."
                    : null;
            throw outbound.Refusal(response, $"{(said is null ? "" : $"It said: \"{Printable(said)}\". ")}{advice}");
        }

        return answer ?? throw Unexpected();
    }

    /// <summary>
    /// The list that an answer must be. Anything else, such as a login page, must not pass for "nothing found".
    /// </summary>
    public static List<JsonElement> ListIn(JsonElement answer) =>
        answer.ValueKind == JsonValueKind.Array ? [.. answer.EnumerateArray()] : throw Unexpected();

    public static DeliveryFailedException Unexpected() =>
        new("The answer is not the JSON that this system's API gives. Check the subscription's url.")
        {
            IsInDoubt = true,
        };

    private static JsonElement? Parse(byte[] bytes)
    {
        try
        {
            return bytes.Length == 0 ? default(JsonElement) : JsonElement.Parse(bytes);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // Some servers repeat the request in their errors.
    private string Printable(string text) =>
        string.Concat(
            text.Replace(key, "(the key)", StringComparison.Ordinal)
                .EnumerateRunes()
                .Take(MaxQuotedLength)
                .Select(rune => Rune.IsControl(rune) ? new Rune(' ') : rune)
        );
}

/// <summary>Reads fields that may be absent or of another type, as Odoo's <c>false</c> for an empty one is.</summary>
internal static class LooseJson
{
    public static JsonElement Field(this JsonElement record, string name) =>
        record.ValueKind == JsonValueKind.Object && record.TryGetProperty(name, out var value) ? value : default;

    public static bool Has(this JsonElement record, string name) =>
        record.Field(name).ValueKind != JsonValueKind.Undefined;

    public static List<JsonElement> Items(this JsonElement record, string name) =>
        record.Field(name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    public static string? Text(this JsonElement record, string name) =>
        record.Field(name) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value
            ? value.ToString()
            : null;

    public static bool IsTrue(this JsonElement record, string name) =>
        record.Field(name).ValueKind == JsonValueKind.True;

    /// <summary>
    /// A whole number, or the one that begins a reference such as <c>[3, "Repaired"]</c>; 0 if there is none.
    /// </summary>
    public static long Whole(this JsonElement record, string name)
    {
        var field = record.Field(name);
        var value = field.ValueKind == JsonValueKind.Array ? field.EnumerateArray().FirstOrDefault() : field;
        return long.TryParse(value.ToString(), System.Globalization.CultureInfo.InvariantCulture, out var number)
            ? number
            : 0;
    }
}
