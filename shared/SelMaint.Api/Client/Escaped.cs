using System.Globalization;

namespace SelMaint.Contracts.Api.Client;

public static class Escaped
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
