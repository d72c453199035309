using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.LifeData;

/// <summary>
/// Refuses a table while a column without a role could be a count, an outcome or a bound, since a fit without that
/// column would look sound and be wrong. No remedy assumes which of a column's values are the failures.
/// </summary>
internal sealed class UnusedColumns(TableReader table, LifeDataOptions options, LifeColumns columns)
{
    // More different values than this are no code for an outcome.
    private const int MaxCodes = 3;

    // Ages that differ by more than this factor are hardly two ends of one interval.
    private const double BoundRatio = 10;

    private readonly List<ColumnSample> unused = [.. columns.Unused.Select(columns.Sample)];

    private bool HasColumnPerOutcome => (columns[ColumnRole.Failures] ?? columns[ColumnRole.Suspensions]) is not null;

    private ColumnSample? Ages => SampleOf(ColumnRole.Time) ?? SampleOf(ColumnRole.Upper);

    public void CheckLives() =>
        Check(sample =>
            AsTally(sample) ?? AsOutcome(sample) ?? AsNamedBound(sample) ?? AsCount(sample) ?? AsBound(sample)
        );

    /// <summary>
    /// Beside a history most columns are sensors, so only a name that speaks for itself stops the fit.
    /// </summary>
    public void CheckHistories() => Check(sample => AsStart(sample) ?? AsCountOfRows(sample));

    public void CheckOutcomes() => Check(AsOutcome);

    public void NoteRow()
    {
        foreach (var sample in unused)
        {
            sample.Note(table.Cell(sample.Column));
        }
    }

    private void Check(Func<ColumnSample, string?> doubtOf)
    {
        List<InputError> errors =
        [
            .. from sample in unused
            where sample.Values.Count > 0
            let doubt = doubtOf(sample)
            where doubt is not null
            from error in table
                .HeaderError(
                    $"the column {Names.Quote(sample.Name)} {doubt}; "
                        + $"to fit without it, give --ignore {Names.Quote(sample.Name)}"
                )
                .Errors
            select error,
        ];
        if (errors.Count > 0)
        {
            throw new InputException(errors);
        }
    }

    private ColumnSample? SampleOf(ColumnRole role) => columns[role] is { } column ? columns.Sample(column) : null;

    private bool IsOpen(ColumnRole role) => columns[role] is null && !options.Columns.ContainsKey(role);

    // Numbers under a name such as "suspensions" are of components that the fit would lack.
    private string? AsTally(ColumnSample sample)
    {
        if (HasColumnPerOutcome)
        {
            return sample.IsMostlyNumeric && !AddsUp(sample) && (MayCount(sample) || ColumnWords.OfOutcome(sample.Name))
                ? "may hold components that the fit would lack; name the columns of failures and of survivors with "
                    + "--failures COLUMN --suspensions COLUMN, with each component in one row only"
                : null;
        }

        var isOfSurvivors = ColumnWords.Has(sample.Name, ["suspen*", "cens*", "survivor*", "withdraw*"]);
        var isOfEither = ColumnWords.SenseOf(sample.Name) != FlagSense.Unstated && !ColumnWords.OfAge(sample.Name);
        var mayLackOutcomes =
            (IsOpen(ColumnRole.Event) && (isOfSurvivors || isOfEither))
            || (!options.Columns.ContainsKey(ColumnRole.Event) && isOfSurvivors);
        return
            mayLackOutcomes
            && sample is { IsMostlyNumeric: true, IsFlags: false }
            && !ColumnWords.Describes(sample.Name)
            && !ColumnWords.OfFailureMode(sample.Name)
            ? "may hold the counts or ages of failures or of survivors; if so, give --failures COLUMN "
                + "--suspensions COLUMN, with each component in one row only; if it holds codes, give "
                + $"--event {Names.Quote(sample.Name)} --failed VALUE"
            : null;
    }

    // A row's total, the number at risk and the failures so far all follow from the counts that are used.
    private bool AddsUp(ColumnSample sample)
    {
        var failed = Counts(ColumnRole.Failures);
        var leaving = failed.Zip(Counts(ColumnRole.Suspensions), (one, other) => one + other).ToList();
        var own = sample.Numbers.ConvertAll(number => number ?? 0);
        return own.SequenceEqual(leaving)
            || own[0] == leaving.Sum()
            || own[0] == leaving.Skip(1).Sum()
            || (own[0] == failed[0] && own[^1] == failed.Sum());

        List<double> Counts(ColumnRole role) =>
            SampleOf(role)?.Numbers.ConvertAll(number => number ?? 0) ?? sample.Numbers.ConvertAll(_ => 0.0);
    }

    private string? AsOutcome(ColumnSample sample)
    {
        if (options.Columns.ContainsKey(ColumnRole.Event))
        {
            return null;
        }

        if (columns[ColumnRole.Event] is { } events)
        {
            return Contradicts(sample, events)
                ? $"and the column {Names.Quote(table.Columns[events])} disagree on which rows are failures; "
                    + "name the right one with --event COLUMN --failed VALUE"
                : null;
        }

        var boundsTell =
            columns[ColumnRole.Upper] is { } upper && columns.Sample(upper).Cells.Exists(LifeLayouts.IsOpenBound);
        return !boundsTell && MayTellOutcomes(sample)
            ? $"looks as if it tells failures from survivals (it holds {sample.Shown}); if it does, give "
                + $"--event {Names.Quote(sample.Name)} with either --failed VALUE,… or --survived VALUE,…; "
                + "if every row is a failure, give --event none"
            : null;
    }

    private bool Contradicts(ColumnSample sample, int events)
    {
        var isOutcome =
            (ColumnWords.SenseOf(sample.Name) is FlagSense.Failure or FlagSense.Survival && sample.IsFlags)
            || sample.Values.Exists(EventColumn.IsEnd);
        if (
            !isOutcome
            || ColumnWords.Describes(sample.Name)
            || options.FailedValues.Count + options.SurvivedValues.Count > 0
        )
        {
            return false;
        }

        // Only a survivor that would count as a failure: a flag for one mode rightly leaves out the other failures.
        var isOfOneMode =
            ColumnWords.SenseOf(sample.Name) == FlagSense.Failure
            && sample.IsFlags
            && ColumnWords.Of(sample.Name).Count() > 1;
        var used = new EventColumn(table, events, options, isOfLives: true).Ahead();
        var other = new EventColumn(table, sample.Column, options, isOfLives: true).Ahead();
        return used.Zip(other)
            .Any(row =>
                isOfOneMode ? row is (RowEvent.Survived, RowEvent.Failed) : row is (RowEvent.Failed, RowEvent.Survived)
            );
    }

    private bool MayTellOutcomes(ColumnSample sample)
    {
        if (ColumnWords.Describes(sample.Name) && !ColumnWords.OfOutcome(sample.Name))
        {
            return sample.Values.Exists(value => EventColumn.IsEnd(value) && ColumnName.Key(value) != "right");
        }

        var hasSurvivors =
            sample.Values.Exists(value => value.Length > 1 && OutcomeWords.HintsAtSurvival(value))
            || sample.Values.Exists(EventColumn.IsEnd);
        if (hasSurvivors || sample.Variety < 2 || HasColumnPerOutcome)
        {
            return (hasSurvivors && sample.Variety > 1) || sample.Values.Exists(EventColumn.IsEnd);
        }

        // If every row has a mode or a date of failure, every row is a failure.
        if (
            ColumnWords.OfFailureMode(sample.Name)
            || ColumnName.Key(sample.Name) is "mode" or "cause"
            || sample.HoldsDates
        )
        {
            return sample.HasBlanks
                || sample.Values.Exists(value =>
                    value == "0" || ColumnName.Key(value) == "none" || OutcomeWords.OfLife(value) == RowEvent.Survived
                );
        }

        return ColumnWords.OfOutcome(sample.Name) && !ColumnWords.OfAge(sample.Name)
            || sample.IsFlags
            || sample.Values.TrueForAll(value => OutcomeWords.OfLife(value) is not null)
            || (sample.Variety <= MaxCodes && sample.Variety < sample.Cells.Count && !ColumnWords.OfCount(sample.Name));
    }

    private string? AsCount(ColumnSample sample) =>
        IsOpen(ColumnRole.Count) && !HasColumnPerOutcome && MayCount(sample)
            ? $"could say how many components each row stands for; if it does, give --count {Names.Quote(sample.Name)}"
            : null;

    private bool MayCount(ColumnSample sample)
    {
        if (!sample.IsMostlyNumeric || sample.Values is ["1"] || ColumnWords.OfAge(sample.Name))
        {
            return false;
        }

        var isCalledCount = ColumnWords.OfCount(sample.Name);
        if (sample.IsRowNumbers)
        {
            return isCalledCount && !ColumnWords.Has(sample.Name, ["number", "num", "nr"]);
        }

        return isCalledCount
            || (
                sample is { IsWhole: true, IsFlags: false, Variety: > 1 }
                && SampleOf(ColumnRole.Unit) is null or { IsRowNumbers: true }
                && !ColumnWords.Describes(sample.Name)
                && !ColumnWords.OfOutcome(sample.Name)
            );
    }

    private string? AsStart(ColumnSample sample) =>
        IsOpen(ColumnRole.Entry)
        && ColumnWords.Has(sample.Name, ["start", "tstart", "begin", "from", "entry"])
        && !ColumnWords.Describes(sample.Name)
        && sample.Beside(Ages!) is var rows
        && rows.Exists(row => row.Own > 0)
        && rows.TrueForAll(row => row.Own <= row.Other)
            ? $"could hold the age from which each row counts; if it does, give --entry {Names.Quote(sample.Name)}"
            : null;

    private static string? AsCountOfRows(ColumnSample sample) =>
        ColumnName.Key(sample.Name) is "count" or "counts" or "qty" or "quantity" or "failures"
        && sample is { IsWhole: true, IsFlags: false, IsRowNumbers: false }
            ? "could say how many components or failures a row stands for, but here each needs a row of its own"
            : null;

    private string? AsNamedBound(ColumnSample sample) => ColumnWords.OfBound(sample.Name) ? AsBound(sample) : null;

    private string? AsBound(ColumnSample sample)
    {
        var isCalledBound = ColumnWords.OfBound(sample.Name);
        if (Ages is not { } ages || sample.HoldsDates || (!isCalledBound && !MayBeAgesLike(sample, ages)))
        {
            return null;
        }

        var name = Names.Quote(sample.Name);
        var rows = sample.Beside(ages).FindAll(row => row.Own >= 0);
        if (rows.TrueForAll(row => row.Own == row.Other) || rows.TrueForAll(row => row.Own == 0))
        {
            return null;
        }

        if (rows.TrueForAll(row => row.Own <= row.Other))
        {
            var isExplained =
                options.Columns.GetValueOrDefault(ColumnRole.Lower) == LifeDataOptions.None
                || options.Columns.GetValueOrDefault(ColumnRole.Entry) == LifeDataOptions.None;
            return !isExplained && (IsOpen(ColumnRole.Lower) || IsOpen(ColumnRole.Entry))
                ? $"could hold the ages when last seen working (give --lower {name}), "
                    + $"or the ages at which observation began (give --entry {name})"
                : null;
        }

        return rows.TrueForAll(row => row.Own >= row.Other) && IsOpen(ColumnRole.Upper)
            ? $"could hold the ages when first seen failed (give --upper {name}), or the ages at which lives ended "
                + $"(give --time {name} --entry {Names.Quote(ages.Name)})"
            : null;
    }

    // Cycles beside hours are another measure of the same life.
    private static bool MayBeAgesLike(ColumnSample sample, ColumnSample ages)
    {
        string[] measures = ["cycle*", "mile*", "km", "kilomet*", "distance", "odometer", "day*", "month*", "year*"];
        var rows = sample.Beside(ages);
        return rows.Count > 2
            && sample is { Variety: > 1, IsFlags: false, IsRowNumbers: false }
            && !ColumnWords.Describes(sample.Name)
            && !(
                ColumnWords.OfAge(sample.Name)
                && ColumnWords.OfAge(ages.Name)
                && (ColumnWords.Has(sample.Name, measures) || ColumnWords.Has(ages.Name, measures))
            )
            && rows.Max(row => row.Own) / rows.Max(row => row.Other) is > 1 / BoundRatio and < BoundRatio;
    }
}
