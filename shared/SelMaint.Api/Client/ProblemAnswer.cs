using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Api.Client;

/// <summary>What a refusal says of itself, as RFC 9457 problem details.</summary>
/// <param name="Detail">Null if the answer has none, as when it comes from a proxy.</param>
public sealed record ProblemAnswer(string? Detail, IReadOnlyList<InputError> Errors)
{
    /// <summary>Takes whatever is there, since any server may have answered.</summary>
    public static ProblemAnswer Parse(string body)
    {
        try
        {
            var problem = JsonElement.Parse(body);
            var listed = Field(problem, "errors");
            List<InputError> errors =
                listed.ValueKind == JsonValueKind.Array ? [.. listed.EnumerateArray().Select(ErrorOf)] : [];
            return new ProblemAnswer(Text(problem, "detail") ?? Text(problem, "title"), errors);
        }
        catch (JsonException)
        {
            return new ProblemAnswer(null, []);
        }
    }

    private static InputError ErrorOf(JsonElement error) =>
        new(Text(error, "place") ?? "$", Text(error, "cause") ?? "refused");

    private static string? Text(JsonElement owner, string name) =>
        Field(owner, name) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    private static JsonElement Field(JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out var value) ? value : default;
}
