using SelMaint.Onboarding.Reading;
using SelMaint.Tables;
using SelMaint.Tables.Layout;

namespace SelMaint.Onboarding.Layouts;

/// <summary>
/// Works out what a file holds. A field's column is the one that the user named, or else the only one with a usual
/// name, or else the only one with fitting values. Where there are several, or none that is needed, it asks.
/// </summary>
internal sealed class LayoutFinder
{
    // Two lists of one fleet may each lack a few assets.
    private const double SameAssets = 0.8;

    private readonly ExportReader reader;
    private readonly string name;
    private readonly TableReader table;
    private readonly LayoutQuestions questions;
    private readonly List<Column> columns;
    private readonly Dictionary<Field, int> fields;
    private readonly List<Column> free;

    /// <param name="name">Of the file without its folder, or of the sheet.</param>
    public LayoutFinder(ExportReader reader, string name, TableReader table)
    {
        this.reader = reader;
        this.name = name;
        this.table = table;
        questions = new LayoutQuestions(name, table);
        columns = [.. Enumerable.Range(0, table.Columns.Count).Select(position => new Column(table, position))];
        fields = reader.Columns.MappedIn(table);
        var taken = fields.Values.Concat(reader.Columns.IgnoredIn(table)).ToHashSet();
        free = columns.FindAll(column => !taken.Contains(column.Position));
    }

    private Column Assets => columns[fields[Field.Asset]];

    private List<int> Unused => free.ConvertAll(column => column.Position);

    public bool FindAssets() =>
        Take(Field.Asset, Named(Field.Asset), Where(IsHintedAsAssets), Where(HasAssetsOfEarlierFiles));

    public FileLayout Find()
    {
        if (!FindAssets())
        {
            throw questions.Missing(Field.Asset, Where(column => !column.HoldsDates && !column.HoldsSentences));
        }

        Take(Field.Design, Named(Field.Design));
        Take(Field.Component, NamedAsComponents());
        if (ListsAssets())
        {
            return new FileLayout(Contents.Assets, fields, Unused);
        }

        var clock = TakeTime();
        Take(Field.Meter, Named(Field.Meter).FindAll(column => column.Values.Count > 0), Named(Field.Meter));
        Take(Field.Component, Where(column => column.HoldsNamesOfParts && column.VariesWithin(Assets)));

        // A column that is empty as far as can be seen ahead may be filled further down.
        Take(Field.Component, Named(Field.Component).FindAll(column => column.Values.Count == 0));
        return (HasOrders() ? Orders() : Readings()) with { Clock = clock };
    }

    private bool Has(Field field) => fields.ContainsKey(field);

    private List<Column> Where(Predicate<Column> fits) => free.FindAll(fits);

    private List<Column> Named(Field field) => Where(column => field.Suggests(column.Name));

    /// <param name="candidates">The surest first. The first list that has any is chosen from.</param>
    private bool Take(Field field, params List<Column>[] candidates)
    {
        var isOpen = !Has(field) && !reader.Columns.Refuses(field);
        if (isOpen && Array.Find(candidates, each => each.Count > 0) is { } likely)
        {
            fields[field] = likely is [var only] ? only.Position : throw questions.Which(field, likely);
            free.Remove(only);
        }

        return Has(field);
    }

    private static bool IsHintedAsAssets(Column column) =>
        FieldNames.HintsAtAssets(column.Name) && !column.HoldsDates && column.Values.Count > 0;

    // Small numbers match by chance.
    private bool HasAssetsOfEarlierFiles(Column column) =>
        column is { HoldsWords: true, Values: var values }
        && values.Count(reader.Assets.Has) >= SameAssets * values.Count;

    private List<Column> NamedAsComponents()
    {
        var named = Named(Field.Component).FindAll(column => column.Values.Count is > 0 and <= Export.MaxComponents);

        // A column called "failure" names the component only where none other does, and it is no yes or no.
        named.RemoveAll(column =>
            ColumnName.Key(column.Name) == "failure"
            && (named.Count > 1 || column.Values.TrueForAll(value => KindWords.YesOrNo(value) is not null))
        );
        return named;
    }

    // Such a list has one row for each asset, and any dates in it are of purchase or the like.
    private bool ListsAssets()
    {
        var hasDates = Has(Field.Time) || Named(Field.Time).Count > 0 || free.Exists(column => column.HoldsDates);
        var isOfEvents = Has(Field.Component) || Has(Field.Text) || (Has(Field.Time) && Has(Field.Meter));
        return !isOfEvents
            && (hasDates ? Has(Field.Design) && Assets.NeverRepeats : Has(Field.Design) || Assets.NeverRepeats);
    }

    /// <returns>The column of times of day, if there is one.</returns>
    private int? TakeTime()
    {
        var named = Named(Field.Time).FindAll(column => !column.HoldsTimesOfDay);
        var dates = Where(column => column.HoldsDates);
        var likely = dates.FindAll(column => named.Contains(column) || FieldNames.HintsAtCompletion(column.Name));
        if (!Take(Field.Time, likely, dates, named))
        {
            throw questions.Missing(Field.Time, Where(column => column.HoldsNumbers));
        }

        var date = columns[fields[Field.Time]];
        var nameOfClock = ColumnName.Key(date.Name).Replace("date", "time");
        var clock = free.Find(column => column.HoldsTimesOfDay && ColumnName.Key(column.Name) == nameOfClock);
        if (clock is null || date.Values.Exists(value => value.Contains(':')))
        {
            return null;
        }

        free.Remove(clock);
        return clock.Position;
    }

    private bool HasOrders()
    {
        if (!Has(Field.Component) || columns[fields[Field.Component]].Values.Count == 0 || reader.Words.HasLists)
        {
            var texts = Where(column => column is { HoldsWords: true, IsMostlyFilled: true });
            Take(
                Field.Text,
                texts.FindAll(column => Field.Text.Suggests(column.Name) && column.VariesWithin(Assets)),
                texts.FindAll(column => Field.Text.Suggests(column.Name) && !Has(Field.Meter)),
                texts.FindAll(column => column.HoldsSentences && column.VariesWithin(Assets))
            );
        }

        var isOfWholeAssets = reader.Words.TakesEveryRow && !Has(Field.Meter) && !HoldsOnlySamples();
        return Has(Field.Component) || Has(Field.Text) || isOfWholeAssets;
    }

    private bool HoldsOnlySamples() =>
        free.Exists(column => column.HoldsNumbers)
        && !free.Exists(column => column.HoldsWords)
        && !Array.Exists([Field.Cost, Field.Duration, Field.Type], field => Has(field) || Named(field).Count > 0);

    private FileLayout Orders()
    {
        Take(Field.Cost, Named(Field.Cost));
        Take(Field.Duration, Named(Field.Duration));

        // A file's name may speak of failures and of other work too, so a column of order types outranks it.
        var hasTypes = Has(Field.Type) || Named(Field.Type).Count > 0;
        var isNamedAsFailures =
            (Has(Field.Component) && FieldNames.TellsOfFailures(table.Columns[fields[Field.Component]]))
            || (FieldNames.TellsOfFailures(name) && !hasTypes);
        var listsFailures = isNamedAsFailures && !reader.Failures.Exists(rule => rule.ColumnIn(table) is not null);
        return new FileLayout(listsFailures ? Contents.Failures : Contents.WorkOrders, fields, Unused);
    }

    private FileLayout Readings()
    {
        var unclear = questions.Contents(free);
        if (free is [{ HoldsNumbers: true } only] && only.RunsOneWayWithin(Assets))
        {
            Take(Field.Meter, [only]);
        }

        var numeric = Where(column => column.HoldsNumbers && column.Name != "");
        var sensors = reader.Columns.SensorsIn(table, numeric.ConvertAll(column => column.Position));
        if (!Has(Field.Meter) && sensors.Count == 0 && !HoldsOnlySamples())
        {
            throw unclear;
        }

        var contents = Has(Field.Meter) ? Contents.MeterReadings : Contents.SensorReadings;
        return new FileLayout(contents, fields, [.. Unused.Except(sensors)])
        {
            Sensors = sensors,
            SensorsOnOffer = numeric.ConvertAll(column => column.Name),
            IfNoOrders = unclear,
        };
    }
}
