using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.TimeZones;

namespace SelMaint.Tables.Values;

/// <summary>
/// Finds zones in Noda Time's copy of the IANA database, so that a file reads alike on every machine.
/// </summary>
internal static partial class TimeZones
{
    /// <summary>The zone with this IANA or Windows name, or this fixed offset.</summary>
    public static DateTimeZone? Find(string name)
    {
        // A query string turns + into a space.
        if (OffsetOf(name is [' ', >= '0' and <= '9', ..] ? $"+{name[1..]}" : name.Trim()) is { } offset)
        {
            return DateTimeZone.ForOffset(offset);
        }

        var id = DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id =>
            id.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)
        ) ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name.Trim());
        return id is null ? null : DateTimeZoneProviders.Tzdb[id];
    }

    /// <summary>Reads Z, UTC, +01, +0100, +01:00 and GMT+1.</summary>
    public static Offset? OffsetOf(string text)
    {
        var match = FixedOffset().Match(text);
        if (!match.Success || text.Length == 0)
        {
            return null;
        }

        var seconds = (3600 * Part("hours")) + (60 * Part("minutes"));
        return seconds <= 14 * 3600 ? Offset.FromSeconds(match.Groups["sign"].Value == "+" ? seconds : -seconds) : null;

        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        "^(Z|UTC|GMT)? ?((?<sign>[-+−])(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex FixedOffset();
}
