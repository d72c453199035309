using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.Facts;

/// <summary>
/// The state of a used part in a long table: a column <c>state</c> of JSON, or one such as <c>state.age</c> for each
/// of its fields.
/// </summary>
internal sealed class StateColumns(TableReader table)
{
    private static readonly NumberRange Cycles = new("a whole number from 1", value =>
        double.IsInteger(value) && value is >= 1 and <= int.MaxValue
    );

    private readonly UsedColumns used = new(table, "state.used");
    private int? json;
    private int? age;
    private int? hazardFactor;
    private int? cycle;

    /// <summary>Takes the column if its name is one of these.</summary>
    public bool TryAdd(int column, string name) =>
        ColumnName.Key(ColumnName.WithoutUnit(name)) switch
        {
            "state" => Take(ref json, column),
            "stateage" => Take(ref age, column),
            "statehazardfactor" => Take(ref hazardFactor, column),
            "statecycle" => Take(ref cycle, column),
            _ => used.TryAdd(column, name),
        };

    public PartState? Read()
    {
        var parts = PartStateJson.UnlessEmpty(
            new PartState(
                Number(age, NumberRange.NotNegative),
                Number(hazardFactor, NumberRange.Positive),
                (int?)Number(cycle, Cycles),
                used.Read()
            )
        );
        if (json is not { } column || table.OptionalJson(column, PartStateJson.Read) is not { } whole)
        {
            return parts;
        }

        return parts is null ? whole : throw table.Error(column, "cannot be given as well as columns for its parts");
    }

    private bool Take(ref int? field, int column)
    {
        field = field is { } first
            ? throw table.HeaderError($"columns {first + 1} and {column + 1} are for the same field; rename one")
            : column;
        return true;
    }

    private double? Number(int? column, NumberRange range) =>
        column is null ? null : table.OptionalNumber(column.Value, range);
}
