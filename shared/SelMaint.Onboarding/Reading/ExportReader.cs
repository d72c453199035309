using SelMaint.Contracts.Input;
using SelMaint.Onboarding.Layouts;
using SelMaint.Onboarding.Words;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Reading;

/// <summary>Reads the files of an export, and holds what they share: the user's answers and the names so far.</summary>
internal sealed class ExportReader(OnboardingOptions options, CancellationToken cancellation)
{
    private readonly List<(string Name, FileLayout Layout, OrderTypes Types)> tables = [];
    private (string File, string Column)? freeText;

    public OnboardingOptions Options => options;

    public DateTimeOffset? Until { get; } = options.ReadUntil();

    public Export Export { get; } = new();

    public DailySamples Samples { get; } = new();

    public List<Coverage> Coverages { get; } = [];

    public ColumnAnswers Columns { get; } = new(options);

    public WordLists Words { get; } = new(options.Given(Answer.Component));

    public CommonWords CommonWords { get; } = new();

    public List<OrderRule> Failures { get; } = OrderRule.Parse(options.Given(Answer.Failure));

    public List<OrderRule> Repairs { get; } = OrderRule.Parse(options.Given(Answer.Repair));

    public List<OrderRule> Skips { get; } = OrderRule.Parse(options.Given(Answer.Skip));

    public Spellings Assets { get; } = new();

    public Spellings Components { get; } = new();

    public Spellings Designs { get; } = new();

    public Export Read(IReadOnlyList<ExportFile> files)
    {
        foreach (var file in files.OrderBy(file => file.RunsAgo))
        {
            Read(file);
        }

        Columns.CheckUsed();
        Words.CheckUsed();
        Failures.Concat(Repairs).Concat(Skips).ToList().ForEach(rule => rule.CheckUsed());
        if ((QuestionOnComponents() ?? QuestionOnFailures() ?? QuestionOnSensors()) is { } question)
        {
            throw question;
        }

        if (CommonWords.HasAny)
        {
            Export.Notes.Add(CommonWords.Note);
        }

        if (Words.Contested > 0)
        {
            Export.Notes.Add($"Texts with the words of several components, given to the first: {Words.Contested:N0}.");
        }

        return Respelled();
    }

    private void Read(ExportFile file)
    {
        var name = Path.GetFileName(file.Name);
        if (Columns.Ignores(name) || Columns.Ignores(file.Name))
        {
            Export.Files.Add(new FileAccount(file.Name, "left out as asked"));
            return;
        }

        // A workbook may have its orders, failures and assets on a sheet each.
        var sheets = options.Table.Sheet is null
            ? Opened(file, stream => TableReader.SheetsIn(stream, options.Table))
            : [];
        if (sheets.Count < 2)
        {
            Export.Files.Add(Opened(file, stream => ReadTable(stream, file, name, sheet: null)));
            return;
        }

        foreach (var sheet in sheets)
        {
            var part = file with { Name = $"{file.Name}, sheet {Names.Quote(sheet)}" };
            Export.Files.Add(
                Columns.Ignores(sheet)
                    ? new FileAccount(part.Name, "left out as asked")
                    : Opened(part, stream => ReadTable(stream, part, sheet, sheet))
            );
        }
    }

    private T Opened<T>(ExportFile file, Func<Stream, T> read)
    {
        using var stream = file.Open();
        try
        {
            return read(stream);
        }
        catch (InputException error)
        {
            throw TableQuestions.QuestionOr(error.Within(file.Name), options);
        }
    }

    private FileAccount ReadTable(Stream stream, ExportFile file, string name, string? sheet)
    {
        var tableOptions = options.Table with
        {
            ExpectedColumns = [.. Columns.Named, .. FieldNames.Usual],
            Sheet = sheet ?? options.Table.Sheet,
        };
        using var table = TableReader.Open(stream, tableOptions);
        var finder = new LayoutFinder(this, name, table);
        if (
            sheet is not null
            && !finder.FindAssets()
            && !Enumerable.Range(0, table.Columns.Count).Any(table.HoldsDates)
        )
        {
            return new FileAccount(file.Name, "left out, as it has neither assets nor dates");
        }

        var layout = finder.Find();
        if (layout.Fields.TryGetValue(Field.Text, out var column))
        {
            freeText ??= (name, table.Columns[column]);
        }

        var rows = new FileRows(this, file, name, table, layout);
        tables.Add((name, layout, rows.Types));
        return rows.ReadAll(cancellation);
    }

    private Exception? QuestionOnComponents()
    {
        if (freeText is var (file, column) && options.Given(Answer.Component).Count == 0 && CommonWords.HasAny)
        {
            return CommonWords.Question(file, column);
        }

        if (Export.Orders.Count > 0)
        {
            return null;
        }

        var unclear = tables.Select(table => table.Layout.IfNoOrders).OfType<Exception>().FirstOrDefault();
        var accounts = Export.Files.Select(file => $"{file.Name}: {file.Holds}; {file.RowsInWords}".TrimEnd(';', ' '));
        return unclear is not null && !tables.Exists(table => table.Layout.HasOrders)
            ? unclear
            : new InputException(
                "the export",
                $"has no work order with an asset, a date and a component ({string.Join(". ", accounts)})"
            );
    }

    private AmbiguityException? QuestionOnFailures()
    {
        var listsFailures = Export.Orders.Exists(order => order.IsListedFailure);
        var isAnswered = options.Given(Answer.Failure).Count > 0;
        return tables
            .Where(table => table.Layout.Contents == Contents.WorkOrders)
            .Select(table => table.Types)
            .Where(IsOpen)
            .OrderByDescending(types => types.HasNamedColumn)
            .Select(types => types.Question())
            .FirstOrDefault(question => question is not null);

        // Beside a list of failures the orders can go by default, so only somebody who is there is asked. An answer
        // about one file's column says nothing of another's, as when next month's export has renamed it.
        bool IsOpen(OrderTypes types) =>
            listsFailures
                ? !isAnswered && options.CanAsk && types.HasNamedColumn
                : !isAnswered || (Failures.Count > 0 && types.HasUnexplainedFailures);
    }

    private AmbiguityException? QuestionOnSensors()
    {
        var offered = tables.SelectMany(table => table.Layout.SensorsOnOffer).Distinct().ToList();
        if (!options.CanAsk || offered.Count == 0 || options.Given(Answer.Sensors).Count > 0)
        {
            return null;
        }

        var question = new Question(
            $"Should the fits try {string.Join(", ", offered.Select(Names.Quote))} as signs of failure?",
            [
                new("Yes: the fleet will be sent these readings", new Answer(Answer.Sensors, Answer.All)),
                new("No: go by age alone", new Answer(Answer.Sensors, Answer.None)) { IsProposed = true },
            ]
        );
        return new AmbiguityException("Sensors", [question], new InputException("--sensors", "give all or none"));
    }

    private Export Respelled()
    {
        var assets = Assets.Settled(options.Known.Assets);
        var components = Components.Settled(options.Known.Components);
        var designs = Designs.Settled([]);
        return Export with
        {
            Orders = Export.Orders.ConvertAll(row =>
                row with
                {
                    Asset = assets[row.Asset],
                    Component = components[row.Component],
                }
            ),
            Readings = Export.Readings.ConvertAll(row => row with { Asset = assets[row.Asset] }),
            Samples = [.. Samples.All.Select(sample => sample with { Asset = assets[sample.Asset] })],
            Designs = Export.Designs.ToDictionary(
                each => assets[each.Key],
                each => each.Value is null ? null : designs[each.Value]
            ),
        };
    }
}
