using SelMaint.Contracts.Input;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Reading;

/// <summary>Reads the files of an export, and holds what they share: the user's answers and the names so far.</summary>
internal sealed class ExportReader(OnboardingOptions options)
{
    public OnboardingOptions Options => options;

    public Export Export { get; } = new();

    public ColumnChoices Columns { get; } = new(options.Map);

    public List<OrderRule> Failures { get; } = OrderRule.Parse("--failure", options.Failure);

    public List<OrderRule> Repairs { get; } = OrderRule.Parse("--repair", options.Repair);

    public List<OrderRule> Skips { get; } = OrderRule.Parse("--skip", options.Skip);

    public Spellings Assets { get; } = new();

    public Spellings Components { get; } = new();

    public Spellings Designs { get; } = new();

    public static Export Read(
        IReadOnlyList<ExportFile> files,
        OnboardingOptions options,
        CancellationToken cancellation
    )
    {
        var reader = new ExportReader(options);
        var questions = files.Select(file => reader.Read(file, cancellation)).OfType<InputException>().ToList();
        reader.Columns.CheckUsed();
        foreach (var rule in reader.Failures.Concat(reader.Repairs).Concat(reader.Skips))
        {
            rule.CheckUsed();
        }

        if (reader.Export.Orders.Count == 0)
        {
            throw new InputException("FILE", "none holds a work order, with an asset, a date and a component");
        }

        var knowsFailures = options.Failure.Count > 0 || reader.Export.Orders.Exists(order => order.Failed);
        return knowsFailures || questions.Count == 0 ? reader.Respelled() : throw questions[0];
    }

    private Export Respelled()
    {
        var assets = Assets.Commonest();
        var components = Components.Commonest();
        var designs = Designs.Commonest();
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
            Designs = Export.Designs.ToDictionary(
                each => assets[each.Key],
                each => each.Value is null ? null : designs[each.Value]
            ),
        };
    }

    /// <returns>What to ask if no file turns out to tell of failures.</returns>
    private InputException? Read(ExportFile file, CancellationToken cancellation)
    {
        // A zone shifts both ends of a life alike, so none is asked for.
        var tableOptions = options.Table.InUtcByDefault() with
        {
            ExpectedColumns = [.. Columns.Named, .. FieldNames.Usual],
        };
        using var stream = file.Open();
        try
        {
            using var table = TableReader.Open(stream, tableOptions);
            var rows = new FileRows(this, file.Name, table);
            Export.Files.Add(rows.ReadAll(cancellation));
            return rows.QuestionOnFailures()?.Within(file.Name);
        }
        catch (InputException error)
        {
            throw error.Within(file.Name);
        }
    }
}
