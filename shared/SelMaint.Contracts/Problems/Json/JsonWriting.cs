using System.Text.Json;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>
/// Writes fields so that defaults are left out, which keeps stored problems short and equal ones alike.
/// </summary>
internal static class JsonWriting
{
    public static void WriteUnless(this Utf8JsonWriter json, string field, double? value, double? usual)
    {
        if (value is { } number && number != usual)
        {
            json.WriteNumber(field, number);
        }
    }

    public static void WriteUnless(this Utf8JsonWriter json, string field, bool value, bool usual)
    {
        if (value != usual)
        {
            json.WriteBoolean(field, value);
        }
    }

    public static void WriteChoice<TEnum>(this Utf8JsonWriter json, string field, TEnum value, TEnum? unless = null)
        where TEnum : struct, Enum
    {
        if (!value.Equals(unless))
        {
            json.WriteString(field, JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));
        }
    }

    public static void WriteIfGiven<T>(
        this Utf8JsonWriter json,
        string field,
        T? value,
        Action<Utf8JsonWriter, T> write
    )
        where T : class
    {
        if (value is not null)
        {
            json.WritePropertyName(field);
            write(json, value);
        }
    }

    public static void WriteList<T>(
        this Utf8JsonWriter json,
        string field,
        IEnumerable<T> items,
        Action<Utf8JsonWriter, T> write
    )
    {
        json.WritePropertyName(field);
        json.WriteList(items, write);
    }

    public static void WriteList<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(json, item);
        }

        json.WriteEndArray();
    }

    public static void Text(Utf8JsonWriter json, string text) => json.WriteStringValue(text);

    public static void Number(Utf8JsonWriter json, double number) => json.WriteNumberValue(number);
}
