using System.Text.Json;
using SelMaint.Contracts;

namespace SelMaint.Platform.Storage;

/// <summary>Conversions between values and the columns that hold them.</summary>
public static class Stored
{
    public static DateTimeOffset Time(long utcTicks) => new(utcTicks, TimeSpan.Zero);

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, ContractJson.Options);

    public static T Parse<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, ContractJson.Options)
        ?? throw new JsonException($"A stored {typeof(T).Name} is null.");

    public static T? ParseOrNull<T>(string? json)
        where T : class => json is null ? null : Parse<T>(json);
}
