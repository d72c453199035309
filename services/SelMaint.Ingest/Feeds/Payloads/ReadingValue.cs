using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Feeds.Payloads;

/// <summary>A reading's value and unit, as gateways write them.</summary>
internal static partial class ReadingValue
{
    private static readonly string[] UnitNames = ["unit", "units", "uom", "Unit", "Units"];

    /// <summary>A number, in quotes or not, or a switch as 1 or 0. Null for anything else.</summary>
    /// <exception cref="InputException">It is text that is meant as a number, and could be misread.</exception>
    public static double? In(JsonInput value, bool mayBeSwitch = true) =>
        value.Kind switch
        {
            JsonValueKind.Number => value.Number(NumberRange.Any),
            JsonValueKind.True or JsonValueKind.False when mayBeSwitch => value.Boolean() ? 1 : 0,
            JsonValueKind.String => InText(value, mayBeSwitch),
            _ => null,
        };

    /// <exception cref="InputException">It is no number.</exception>
    public static double Required(JsonInput value, bool mayBeSwitch = true) =>
        In(value, mayBeSwitch) ?? value.Number(NumberRange.Any);

    /// <summary>The field of the object that states a unit.</summary>
    public static JsonInput? UnitFieldIn(JsonInput owner) =>
        UnitNames.Append("u").Select(owner.Optional).FirstOrDefault(field => field?.Kind == JsonValueKind.String);

    private static double? InText(JsonInput value, bool mayBeSwitch)
    {
        var text = value.Text().Trim();
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return double.IsFinite(number) ? number + 0 : null;
        }

        if (bool.TryParse(text, out var isOn) && mayBeSwitch)
        {
            return isOn ? 1 : 0;
        }

        return DressedNumber().IsMatch(text)
            ? throw value.Error($"is {Names.Quote(text)}; send the number alone, with a point and no separators")
            : null;
    }

    // 3,5 and 1,234.5 and 1 234 and 70 °C.
    [GeneratedRegex(@"^[-+]?\d[\d.]*(,[\d.,]+|(,\d+)?(\s+\S+|\s*[%°]\S*))$")]
    private static partial Regex DressedNumber();
}
