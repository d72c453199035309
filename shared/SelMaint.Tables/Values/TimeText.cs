using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Values;

/// <summary>
/// Reads the times of one column or field as instants in UTC. The order of day and month comes from the user or from a
/// date that allows only one; the zone from the text or the user. Whatever is still open after that is refused, with
/// the setting that would close it.
/// </summary>
/// <param name="laterTimes">The column's later cells, which may settle the order of day and month.</param>
public sealed partial class TimeText(TableOptions options, Func<IEnumerable<string>>? laterTimes = null)
{
    private const int MaxLength = 80;

    private DateOrder? order = options.DateOrder;
    private bool hasLookedAhead;
    private string? lastText;
    private DateTimeOffset lastTime;

    internal static bool LooksLikeDate(string text) =>
        text.Length <= MaxLength && DateText.Readings(DatePart(text, Clock().Match(text))).Count > 0;

    internal static bool IsDate(ReadOnlySpan<char> text) =>
        !NumberText.IsNumber(text) && LooksLikeDate(text.ToString());

    /// <summary>Reads a time, or returns why it cannot.</summary>
    public string? Read(ReadOnlySpan<char> text, out DateTimeOffset time)
    {
        if (
            IsoTime.TryRead(text, out time, out var hasZone)
            && (hasZone || InZone(time.DateTime, UsersZone(time.DateTime), out time) is null)
        )
        {
            return null;
        }

        if (lastText is not null && text.SequenceEqual(lastText))
        {
            time = lastTime;
            return null;
        }

        var spelled = text.ToString();
        if (ReadSpelled(spelled, out time) is { } fault)
        {
            return text.IsEmpty
                ? "is empty, but needs a time such as 2026-01-31T14:30:00Z"
                : $"{Names.Quote(spelled)} {fault}";
        }

        lastText = spelled;
        lastTime = time;
        return null;
    }

    private static string DatePart(string text, Match clock) => clock.Success ? text[..clock.Index] : text;

    private static TimeSpan? TimeOfDay(Match clock)
    {
        var hour = Part("hour");
        var minute = Part("minute");
        var second = Part("second");
        var half = clock.Groups["half"].Value;
        var ticks = long.Parse(
            clock.Groups["fraction"].Value.PadRight(7, '0').AsSpan(0, 7),
            CultureInfo.InvariantCulture
        );
        var time =
            new TimeSpan(half == "" ? hour : (hour % 12) + (half is "p" or "P" ? 12 : 0), minute, second)
            + new TimeSpan(ticks);
        return minute < 60 && second < 60 && time <= TimeSpan.FromDays(1) && (half == "" || hour is >= 1 and <= 12)
            ? time
            : null;

        int Part(string name) =>
            clock.Groups[name].Success ? int.Parse(clock.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    private string? ReadSpelled(string text, out DateTimeOffset time)
    {
        time = default;
        var clock = Clock().Match(text.Length <= MaxLength ? text : "");
        var readings = DateText.Readings(text.Length <= MaxLength ? DatePart(text, clock) : "");
        if (readings.Count == 0 || TimeOfDay(clock) is not { } timeOfDay || readings[0].Date.Year is < 1000 or > 9000)
        {
            return ReadCount(text, out time);
        }

        if (DateText.DependsOnOrder(DatePart(text, clock)) && KeepOneOrder(readings) is { } fault)
        {
            return fault;
        }

        var local = readings[0].Date.ToDateTime(TimeOnly.MinValue) + timeOfDay;
        if (clock.Groups["zone"].Value is not { Length: > 0 } zone)
        {
            return InZone(local, UsersZone(local), out time);
        }

        // Abbreviations such as CST and IST each stand for several zones.
        var stated =
            TimeZones.OffsetOf(zone) is { } offset ? DateTimeZone.ForOffset(offset)
            : zone.Contains('/') ? TimeZones.Find(zone)
            : null;
        return stated is null
            ? "does not name one time zone; write its offset, such as +01:00"
            : InZone(local, stated, out time);
    }

    private string? ReadCount(string text, out DateTimeOffset time)
    {
        time = default;
        var isNumber = decimal.TryParse(
            text.Replace(',', '.'),
            NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var count
        );
        if (isNumber && count is (>= 1e9m and < 4e9m) or (>= 1e12m and < 4e12m))
        {
            time = DateTimeOffset.UnixEpoch.AddTicks(
                (long)(count * (count < 1e12m ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond))
            );
            return null;
        }

        if (isNumber && count is > 60 and < 100_000)
        {
            var local = new DateTime(1899, 12, 30).AddSeconds((double)Math.Round(count * 86_400));
            return order == DateOrder.ExcelSerial
                ? InZone(local, UsersZone(local), out time)
                : "is a number, not a time such as 2026-01-31T14:30:00Z; "
                    + $"if it counts a spreadsheet's days, give {options.Spell("dateOrder", "excel")}";
        }

        return "is not a date and time of the calendar; write it like 2026-01-31T14:30:00Z";
    }

    private string? KeepOneOrder(List<(DateOrder Order, DateOnly Date)> readings)
    {
        if (order is null && readings.Count == 1)
        {
            order = readings[0].Order;
        }

        if (order is null && readings.TrueForAll(reading => reading.Date == readings[0].Date))
        {
            return null;
        }

        order ??= OrderOfLaterTimes();
        if (order is null)
        {
            var choices = readings.Select(reading =>
                $"{reading.Date:d MMMM yyyy} ({options.Spell("dateOrder", NameOf(reading.Order))})"
            );
            return $"could be {string.Join(" or ", choices)}; say which";
        }

        readings.RemoveAll(reading => reading.Order != order);
        return readings.Count > 0
            ? null
            : $"is not a date in the order {NameOf(order.Value)}, which holds for the other dates";

        static string NameOf(DateOrder order) =>
            order switch
            {
                DateOrder.DayFirst => "dmy",
                DateOrder.MonthFirst => "mdy",
                DateOrder.YearFirst => "ymd",
                _ => "excel",
            };
    }

    private DateOrder? OrderOfLaterTimes()
    {
        var later = hasLookedAhead || laterTimes is null ? [] : laterTimes();
        hasLookedAhead = true;
        return later
            .Where(text => text.Length <= MaxLength)
            .Select(text => DatePart(text, Clock().Match(text)))
            .Distinct()
            .Where(DateText.DependsOnOrder)
            .Select(DateText.Readings)
            .FirstOrDefault(readings => readings.Count == 1)
            ?[0].Order;
    }

    // Spreadsheets and data frames write a date as its midnight.
    private DateTimeZone? UsersZone(DateTime local) =>
        options.TimeZone ?? (options.DatesAreUtc && local == local.Date ? DateTimeZone.Utc : null);

    private string? InZone(DateTime local, DateTimeZone? zone, out DateTimeOffset time)
    {
        time = default;
        if (zone is null)
        {
            return "has no time zone; end it with Z or an offset, "
                + $"or give one such as {options.Spell("timezone", "UTC")} "
                + $"or {options.Spell("timezone", "Europe/Berlin")}";
        }

        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
        if (mapping.Count == 1)
        {
            time = mapping.Single().ToInstant().ToDateTimeOffset();
            return null;
        }

        var offsets = $"{mapping.EarlyInterval.WallOffset:m} or {mapping.LateInterval.WallOffset:m}";
        return mapping.Count == 0
            ? $"never happened in {zone.Id}, where the clocks went forward; if the clock was not changed, "
                + $"give its offset ({offsets}) as the zone"
            : $"happened twice in {zone.Id}, where the clocks went back; end it with its offset, {offsets}";
    }

    [GeneratedRegex(
        """
            ( (T|_|,?\s+(at\s+)?)
              (?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2})([.,](?<fraction>[0-9]+))?)?
            | T(?<hour>[0-9]{2})(?<minute>[0-9]{2})((?<second>[0-9]{2})([.,](?<fraction>[0-9]+))?)?
            )
            (\s*(?<half>[ap])\.?m\b\.?)?
            \s*(?<zone>[-+−a-z][^\[]*)?(?(zone)(\[[^\]]+\])?)$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Clock();
}
