using SelMaint.Contracts.Input;

namespace SelMaint.Tables.LifeData;

/// <summary>Tells which usage the rows of a history speak of. Each unit's rows come in order of usage.</summary>
internal static class RowTiming
{
    /// <summary>Whether each row is an interval with its own start, and a unit's intervals do not overlap.</summary>
    public static bool AreStartStop(IReadOnlyCollection<List<HistoryRow>> units) =>
        units.Any(rows => rows.Count > 1)
        && units.All(rows =>
            rows.TrueForAll(row => row.StartAge is not null)
            && rows.Zip(rows.Skip(1)).All(pair => pair.Second.StartAge >= pair.First.Usage)
        )
        && units.Any(rows => rows.Skip(1).Any(row => row.StartAge > rows[0].StartAge && row.StartAge < row.Usage));

    /// <summary>Whether every unit has one value of the sensor in all its rows: a trait, not a sample.</summary>
    public static bool IsFixed(IEnumerable<List<HistoryRow>> units, int sensor) =>
        units.All(rows => rows.TrueForAll(row => row.Samples[sensor] == rows[0].Samples[sensor]));

    /// <summary>Parts a unit's rows wherever one is watched only from past the reading before it.</summary>
    public static List<List<HistoryRow>> Windows(List<HistoryRow> rows)
    {
        List<List<HistoryRow>> windows =
        [
            [],
        ];
        var watchedTo = rows.Min(row => row.StartAge) ?? 0;
        foreach (var row in rows)
        {
            if (row.StartAge > watchedTo && windows[^1].Count > 0)
            {
                RefuseActionIn(windows[^1], row);
                windows.Add([]);
            }

            windows[^1].Add(row);
            watchedTo = Math.Max(watchedTo, row.Usage);
        }

        return windows;
    }

    // A window starts at the age on the meter, which an earlier action would have changed.
    private static void RefuseActionIn(List<HistoryRow> window, HistoryRow next)
    {
        if (window.Exists(row => row.Action is not null))
        {
            throw new InputException(
                $"row {next.Number}",
                "follows both maintenance and a time when its unit was not watched, so its age is not known; "
                    + "give the rows from here on a unit of their own, with the age that it then had"
            );
        }
    }
}
