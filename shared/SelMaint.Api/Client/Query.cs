using System.Globalization;
using System.Text.Json;

namespace SelMaint.Contracts.Api.Client;

/// <summary>Parameters for an address, of which those that are blank are left out.</summary>
public sealed class Query(params IEnumerable<(string Name, object? Value)> parameters)
{
    public static Query Of(IReadOnlyDictionary<string, string?> settings) =>
        new(settings.Select(setting => (setting.Key, (object?)setting.Value)));

    public override string ToString() =>
        string.Join(
            '&',
            from parameter in parameters
            let text = TextOf(parameter.Value)
            where !string.IsNullOrWhiteSpace(text)
            select $"{parameter.Name}={Uri.EscapeDataString(text)}"
        );

    private static string? TextOf(object? value) =>
        value switch
        {
            Enum choice => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString()),
            DateTimeOffset time => time.UtcDateTime.ToString("O"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}

/// <summary>Which page of a list to ask for.</summary>
/// <param name="Limit">The server's default if null.</param>
/// <param name="Cursor">The <see cref="Page{T}.Next"/> of the page before.</param>
public readonly record struct PageQuery(int? Limit, string? Cursor = null);
