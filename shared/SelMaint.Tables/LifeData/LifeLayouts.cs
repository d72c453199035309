using SelMaint.Tables.Layout;

namespace SelMaint.Tables.LifeData;

/// <summary>
/// Finds the roles that a column's name alone does not settle, from its name and its values together. Where these leave
/// a doubt the column gets no role, and <see cref="UnusedColumns"/> asks about it.
/// </summary>
internal sealed class LifeLayouts(TableReader table, LifeDataOptions options, LifeColumns columns)
{
    private static readonly string[] Starts = ["start", "start time", "tstart", "begin", "from", "time from"];
    private static readonly string[] Stops = ["stop", "stop time", "tstop", "end", "end time", "to", "time to"];

    private static readonly string[] CountNames =
    [
        .. (
            "counts number num weight weights wt units items pieces pcs quantities frequencies multiplicity "
            + "numberofunits noofunits numunits nunits unitcount numberofitems noofitems numberofcomponents "
            + "numberofparts numberingroup numberofobservations"
        ).Split(' '),
    ];

    private IEnumerable<ColumnSample> Unused => columns.Unused.Select(columns.Sample);

    private bool HasAges =>
        (columns[ColumnRole.Time] ?? columns[ColumnRole.Lower] ?? columns[ColumnRole.Upper]) is not null;

    /// <summary>Whether a cell says that an interval has no end on that side.</summary>
    public static bool IsOpenBound(string cell) =>
        cell.TrimStart('+', '-').ToUpperInvariant() is "" or "*" or "NAN" or "INF" or "INFINITY" or "∞"
        || EventColumn.Number(cell) == -1;

    public void FindForLives()
    {
        FindXcn();
        FindOpenIntervals();
        FindStartStop();
        FindColumnPerOutcome();
        if (columns[ColumnRole.Failures] is null && columns[ColumnRole.Suspensions] is null)
        {
            FindEvent();
            FindCount();
            DoubtN();
        }
    }

    /// <summary>
    /// Rows are intervals of observation if one starts where the one before it, of its unit, stopped.
    /// </summary>
    public void FindStartStop()
    {
        var stop = HasAges
            ? (columns[ColumnRole.Time] == table.Find(Stops) ? columns[ColumnRole.Time] : null)
            : columns.FindUnused(Stops);
        if (
            !IsOpen(ColumnRole.Entry)
            || stop is null
            || columns[ColumnRole.Unit] is not { } unit
            || columns.FindUnused(Starts) is not { } start
        )
        {
            return;
        }

        var units = columns.Sample(unit).Cells;
        var starts = columns.Sample(start).Numbers;
        var stops = columns.Sample(stop.Value).Numbers;
        if (
            Enumerable
                .Range(0, units.Count)
                .Skip(1)
                .Any(row => units[row] == units[row - 1] && starts[row] > 0 && starts[row] == stops[row - 1])
        )
        {
            columns.Assign(ColumnRole.Entry, start);
            columns.Assign(ColumnRole.Time, stop);
        }
    }

    private bool IsOpen(ColumnRole role) => columns[role] is null && !options.Columns.ContainsKey(role);

    private void FindXcn()
    {
        if (columns.FindUnused("c") is { } censored && table.Find("x") is { } age && columns.Sample(censored).IsFlags)
        {
            if (!HasAges && columns.Unused.Contains(age))
            {
                columns.Assign(ColumnRole.Time, age);
            }

            if (IsOpen(ColumnRole.Event) && columns[ColumnRole.Time] == age)
            {
                columns.Assign(ColumnRole.Event, censored);
            }
        }
    }

    // A start and an end may also be the ages between which a unit was watched, but then every row has an end.
    private void FindOpenIntervals()
    {
        if (
            !HasAges
            && columns.FindUnused(Starts) is { } start
            && columns.FindUnused(Stops) is { } stop
            && !table.HoldsDates(start)
            && columns.Sample(stop).Cells.Exists(IsOpenBound)
        )
        {
            columns.Assign(ColumnRole.Lower, start);
            columns.Assign(ColumnRole.Upper, stop);
        }
    }

    private void FindColumnPerOutcome()
    {
        ColumnRole[] roles = [ColumnRole.Event, ColumnRole.Count, ColumnRole.Failures, ColumnRole.Suspensions];
        if (roles.Any(options.Columns.ContainsKey) || options.FailedValues.Count + options.SurvivedValues.Count > 0)
        {
            return;
        }

        var guessedTime = options.Columns.ContainsKey(ColumnRole.Time) ? null : columns[ColumnRole.Time];
        var numeric = columns
            .Unused.Concat(new[] { columns[ColumnRole.Event], guessedTime }.OfType<int>())
            .Select(columns.Sample)
            .Where(sample => sample.IsNumeric && !sample.HoldsDates)
            .Where(sample => !ColumnWords.Has(sample.Name, ["cum*", "total", "rate", "mode", "code", "id", "cost"]))
            .ToList();
        var failures = numeric.FindAll(sample => IsOfFailures(sample.Name));
        var suspensions = numeric.FindAll(sample => IsOfSuspensions(sample.Name));
        if (failures is not [var failed] || suspensions.Count > 1)
        {
            return;
        }

        var suspended = suspensions.FirstOrDefault();
        if (columns[ColumnRole.Event] is { } events && events != failed.Column && events != suspended?.Column)
        {
            return;
        }

        var others = numeric.FindAll(sample => sample != failed && sample != suspended);
        var hasOtherAges =
            (HasAges && (guessedTime is null || (guessedTime != failed.Column && guessedTime != suspended?.Column)))
            || others.Exists(sample => sample.MayBeAges);

        // Beside 1, 2, 3, … the two columns may be lists, or the counts of a period each.
        var mayBeEither =
            !hasOtherAges && others.Exists(sample => sample.IsRowNumbers) && !ColumnWords.OfAge(failed.Name);
        if (!mayBeEither && (hasOtherAges ? AreCounts(failed, suspended) : AreLists(failed, suspended)))
        {
            columns.Release(ColumnRole.Event);
            columns.Release(ColumnRole.Count);
            if (!hasOtherAges)
            {
                columns.Release(ColumnRole.Time);
            }

            columns.Assign(ColumnRole.Failures, failed.Column);
            columns.Assign(ColumnRole.Suspensions, suspended?.Column);
        }
    }

    private static bool IsOfFailures(string name) =>
        ColumnWords.SenseOf(name) == FlagSense.Failure || ColumnName.Key(name) == "nevent";

    // "Running hours" and "survival time" are the ages of all, failed or not.
    private static bool IsOfSuspensions(string name) =>
        ColumnWords.Has(name, ["suspen*", "cens*", "survivor*", "unfailed"])
            ? !ColumnWords.Has(name, ["left", "interval", "not", "non"])
            : ColumnWords.SenseOf(name) == FlagSense.Survival && !ColumnWords.OfAge(name);

    private bool AreCounts(ColumnSample failed, ColumnSample? suspended)
    {
        ColumnSample[] both = suspended is null ? [failed] : [failed, suspended];
        if (!both.All(sample => sample.IsWhole && !ColumnWords.OfAge(sample.Name)) || both.All(each => each.IsFlags))
        {
            return false;
        }

        // Alone, "failed" with a 2 in it may be a code, and a named unit's failures may be those of its whole service.
        return suspended is null
            ? columns[ColumnRole.Unit] is null
                && (ColumnWords.OfCount(failed.Name) || ColumnWords.Has(failed.Name, ["failures", "deaths", "events"]))
            : !MayBeThoseLeft(failed, suspended);
    }

    // Some tables give the number still running after each row. Added up, it would count each survivor many times.
    private static bool MayBeThoseLeft(ColumnSample failed, ColumnSample suspended)
    {
        var rows = failed.Beside(suspended);
        return rows.Count > 1
            && !ColumnWords.Has(suspended.Name, ["suspen*", "cens*", "withdraw*"])
            && rows.Zip(rows.Skip(1))
                .All(pair => pair.First.Other - pair.Second.Other >= Math.Min(pair.First.Own, pair.Second.Own));
    }

    // A row with both may be one unit, with its failure and the age at which its observation would have ended.
    private bool AreLists(ColumnSample failed, ColumnSample? suspended) =>
        suspended is { IsFlags: false }
        && !failed.IsFlags
        && columns[ColumnRole.Count] is null
        && failed.Beside(suspended) is var both
        && (
            both.Count == 0
            || (columns[ColumnRole.Unit] is null && (suspended.HasBlanks || both.Exists(row => row.Own > row.Other)))
        );

    private void FindEvent()
    {
        if (
            IsOpen(ColumnRole.Event)
            && Unused.Where(IsEvent).ToList() is [var first, ..] found
            && found.TrueForAll(other => OutcomesIn(other).SequenceEqual(OutcomesIn(first)))
            && (found.Count == 1 || options.FailedValues.Count + options.SurvivedValues.Count == 0)
        )
        {
            columns.Assign(ColumnRole.Event, first.Column);
        }
    }

    private List<RowEvent?> OutcomesIn(ColumnSample sample) =>
        new EventColumn(table, sample.Column, new LifeDataOptions(), isOfLives: true).Ahead();

    private bool IsEvent(ColumnSample sample)
    {
        if (sample.Values.Count == 0 || ColumnWords.Describes(sample.Name) || ColumnWords.OfAge(sample.Name))
        {
            return false;
        }

        var read = OutcomesIn(sample);
        var isNamedFlag =
            ColumnWords.SenseOf(sample.Name) is FlagSense.Failure or FlagSense.Survival
            && !ColumnWords.OfCount(sample.Name)
            && !ColumnWords.Has(sample.Name, ["failures", "deaths", "events", "left", "interval"]);
        var isWords =
            sample.Values.TrueForAll(value => OutcomeWords.Flag(value) is null)
            && (sample.Values.Exists(value => value.Length > 1) || sample.Values.Count == 2)
            && read.Contains(RowEvent.Failed);
        return !read.Contains(null)
            && read.Contains(RowEvent.Survived)
            && (isNamedFlag || isWords || EventColumn.HoldsModes(sample));
    }

    // An n that only rises by 1 may number the rows, and one that only falls may be the number at risk.
    private void DoubtN()
    {
        if (
            !options.Columns.ContainsKey(ColumnRole.Count)
            && columns[ColumnRole.Count] is { } count
            && columns.Sample(count) is { Name: "n" or "N", Cells.Count: > 3 } sample
            && (sample.IsRowNumbers || sample.Numbers.Zip(sample.Numbers.Skip(1)).All(at => at.Second < at.First))
        )
        {
            columns.Release(ColumnRole.Count);
        }
    }

    // A row that names its own unit is one component, whatever its weight or number.
    private void FindCount()
    {
        var counts = Unused.Where(sample =>
            CountNames.Contains(ColumnName.Key(sample.Name)) && sample is { IsWhole: true, HasBlanks: false }
        );
        if (
            IsOpen(ColumnRole.Count)
            && columns[ColumnRole.Unit] is null
            && counts.ToList() is [{ IsRowNumbers: false } only]
            && (only.Numbers.Contains(1) && only.Values.Count < only.Cells.Count || !IsVague(only.Name))
        )
        {
            columns.Assign(ColumnRole.Count, only.Column);
        }

        // These may be a mass or a serial number, in which 1 and repeats are rare.
        static bool IsVague(string name) => ColumnName.Key(name) is "number" or "num" or "weight" or "wt" or "units";
    }
}
