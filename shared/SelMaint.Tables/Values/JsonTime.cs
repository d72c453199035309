using System.Globalization;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Values;

/// <summary>A time in the body of a request, where no setting says which zone is meant.</summary>
public static class JsonTime
{
    /// <param name="allowsDate">Whether a date alone may stand for its midnight in UTC.</param>
    /// <exception cref="InputException">It is not a time, or has no zone.</exception>
    public static DateTimeOffset Time(this JsonInput field, bool allowsDate = false)
    {
        var text = field.Text().Trim();
        if (
            allowsDate
            && DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date)
        )
        {
            return new DateTimeOffset(date, TimeOnly.MinValue, TimeSpan.Zero);
        }

        var isRead = IsoTime.TryRead(text, out var time, out var hasZone);
        if (isRead && !hasZone)
        {
            throw field.Error($"{Names.Quote(text)} has no zone; add Z for UTC, or an offset such as +01:00");
        }

        return isRead || new TimeText(new()).Read(text, out time) is null
            ? time
            : throw field.Error($"{Names.Quote(text)} must be a time with its zone, such as 2026-01-31T14:30:00Z");
    }
}
