using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Http;

public static class QueryChoice
{
    /// <summary>
    /// The enum member that a query parameter names in camelCase, or null if the parameter is absent.
    /// </summary>
    public static TEnum? Parse<TEnum>(string parameter, string? value)
        where TEnum : struct, Enum =>
        value is null ? null : new JsonInput(JsonSerializer.SerializeToElement(value), name: parameter).Choice<TEnum>();
}
