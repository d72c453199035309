using System.Globalization;

namespace SelMaint.Console.Api;

internal static class Escaped
{
    /// <summary>The address with every value in it escaped, so that an id stays one id whatever it holds.</summary>
    public static string Address(FormattableString address) =>
        string.Format(
            CultureInfo.InvariantCulture,
            address.Format,
            Array.ConvertAll<object?, object?>(address.GetArguments(), value =>
                value is Query query
                    ? query.ToString()
                    : Uri.EscapeDataString(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")
            )
        );
}

/// <summary>Parameters for an address, of which those that are blank are left out.</summary>
internal sealed class Query(params IEnumerable<(string Name, string? Value)> parameters)
{
    public override string ToString() =>
        string.Join(
            '&',
            parameters
                .Where(parameter => !string.IsNullOrWhiteSpace(parameter.Value))
                .Select(parameter => $"{parameter.Name}={Uri.EscapeDataString(parameter.Value!)}")
        );
}
