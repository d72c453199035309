namespace SelMaint.Planning.Forecasting;

/// <summary>The rest of the present month and some whole ones, counted in days from the forecast's start.</summary>
internal sealed class ForecastCalendar
{
    private readonly DateTimeOffset[] bounds;
    private readonly double[] ends;

    public ForecastCalendar(DateTimeOffset start, int wholeMonths)
    {
        start = start.ToUniversalTime();
        var first = new DateTimeOffset(start.Year, start.Month, 1, 0, 0, 0, TimeSpan.Zero);
        bounds =
        [
            start,
            .. Enumerable.Range(1, first == start ? wholeMonths : wholeMonths + 1).Select(first.AddMonths),
        ];
        ends = [.. bounds.Skip(1).Select(end => (end - start).TotalDays)];
    }

    public int Months => ends.Length;

    public double Days => ends[^1];

    /// <summary>For <see cref="Months"/>, the end of the last.</summary>
    public DateTimeOffset StartOf(int month) => bounds[month];

    /// <returns><see cref="Months"/> for a day after the last.</returns>
    public int MonthOf(double day)
    {
        var found = Array.BinarySearch(ends, day);
        return found >= 0 ? found + 1 : ~found;
    }
}
